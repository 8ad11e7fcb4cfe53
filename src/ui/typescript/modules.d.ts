/** Both are made by scripts/typescript-tab.ts. */
declare module 'virtual:sandbox-runner' {
  const source: string;
  export default source;
}

declare module 'virtual:library-types' {
  const declarationsByPath: Readonly<Record<string, string>>;
  export default declarationsByPath;
}

/** Monaco ships these without types. Only what is used is declared. */
declare module 'monaco-editor/languages/definitions/typescript/typescript' {
  import type { languages } from 'monaco-editor/editor';

  export const conf: languages.LanguageConfiguration;
  export const language: languages.IMonarchLanguage;
}

declare module 'monaco-editor/languages/features/typescript/lib/lib' {
  export const libFileMap: Readonly<Record<string, string>>;
}

declare module 'monaco-editor/languages/features/typescript/lib/typescriptServices' {
  export interface Diagnostic {
    readonly start?: number;
    readonly length?: number;
    readonly messageText: unknown;
  }

  export interface LanguageService {
    getSyntacticDiagnostics(file: string): Diagnostic[];
    getSemanticDiagnostics(file: string): Diagnostic[];
    getCompletionsAtPosition(
      file: string,
      at: number,
    ): { entries: { name: string; kind: string; sortText: string }[] } | undefined;
    getQuickInfoAtPosition(file: string, at: number): { displayParts?: unknown; documentation?: unknown } | undefined;
  }

  export const typescript: {
    readonly ModuleKind: Readonly<Record<'CommonJS' | 'ESNext', number>>;
    readonly ModuleDetectionKind: { readonly Force: number };
    readonly ModuleResolutionKind: { readonly Bundler: number };
    readonly ScriptTarget: { readonly ES2022: number };
    readonly ScriptSnapshot: { fromString(text: string): unknown };
    createLanguageService(host: object): LanguageService;
    transpileModule(
      text: string,
      options: object,
    ): { outputText: string; sourceMapText: string; diagnostics?: Diagnostic[] };
    decodeMappings(
      mappings: string,
    ): Iterable<{ generatedLine: number; generatedCharacter: number; sourceLine?: number }>;
    flattenDiagnosticMessageText(text: unknown, newLine: string): string;
    displayPartsToString(parts: unknown): string;
  };
}
