/** TypeScript's own compiler, which Monaco ships, over one file and the library's declarations. */
import { libFileMap } from 'monaco-editor/languages/features/typescript/lib/lib';
import { type Diagnostic, typescript as ts } from 'monaco-editor/languages/features/typescript/lib/typescriptServices';
import type { Span } from '../../../cql/errors';
import type { CodePlace } from '../sandbox/messages';

interface Problem {
  readonly span: Span;
  readonly message: string;
}

const PROGRAM = '/program.ts';

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ['lib.es2023.d.ts', 'lib.webworker.d.ts'],
  strict: true,
  skipLibCheck: true,
  types: [],
};

const problemOf = ({ start = 0, length = 0, messageText }: Diagnostic): Problem => ({
  span: { start, end: start + length },
  message: ts.flattenDiagnosticMessageText(messageText, '\n'),
});

export interface Compiled {
  readonly code: string;
  /** In the code's order: a place in it, and the line of the source that it came from. All count from 1. */
  readonly origins: readonly (CodePlace & { readonly sourceLine: number })[];
}

function originsIn(sourceMap: string): Compiled['origins'] {
  return [...ts.decodeMappings(JSON.parse(sourceMap).mappings)].flatMap(
    ({ generatedLine, generatedCharacter, sourceLine }) =>
      sourceLine === undefined
        ? []
        : { line: generatedLine + 1, column: generatedCharacter + 1, sourceLine: sourceLine + 1 },
  );
}

/** Only an error of syntax stops it: as with tsc, code whose types are wrong still runs. */
export function compile(text: string): Compiled | { readonly error: string } {
  const compilerOptions = {
    target: OPTIONS.target,
    module: ts.ModuleKind.CommonJS,
    moduleDetection: OPTIONS.moduleDetection,
    sourceMap: true,
  };
  const {
    outputText,
    sourceMapText,
    diagnostics = [],
  } = ts.transpileModule(text, { compilerOptions, reportDiagnostics: true });
  if (diagnostics.length === 0) return { code: outputText, origins: originsIn(sourceMapText) };
  const { span, message } = problemOf(diagnostics[0]);
  return { error: `Line ${text.slice(0, span.start).split('\n').length}: ${message}` };
}

export interface Checker {
  problems(text: string): Problem[];
  completions(text: string, at: number): { name: string; kind: string; sortText: string }[];
  hover(text: string, at: number): { signature: string; documentation: string } | undefined;
}

export function checkerFor(declarations: Readonly<Record<string, string>>): Checker {
  const libs = Object.entries(libFileMap).map(([name, text]) => [`/${name}`, text] as const);
  const files = new Map([...libs, ...Object.entries(declarations), [PROGRAM, '']]);
  let version = 0;
  const service = ts.createLanguageService({
    getCompilationSettings: () => OPTIONS,
    getScriptFileNames: () => [PROGRAM, '/scope.d.ts'],
    getScriptVersion: (name: string) => (name === PROGRAM ? String(version) : '0'),
    getScriptSnapshot: (name: string) =>
      files.has(name) ? ts.ScriptSnapshot.fromString(files.get(name) ?? '') : undefined,
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => '/lib.d.ts',
    fileExists: (name: string) => files.has(name),
    readFile: (name: string) => files.get(name),
  });

  function serviceFor(text: string): typeof service {
    if (files.get(PROGRAM) !== text) version++;
    files.set(PROGRAM, text);
    return service;
  }

  return {
    problems: (text) =>
      [...serviceFor(text).getSyntacticDiagnostics(PROGRAM), ...service.getSemanticDiagnostics(PROGRAM)].map(problemOf),
    completions: (text, at) =>
      (serviceFor(text).getCompletionsAtPosition(PROGRAM, at)?.entries ?? []).map(({ name, kind, sortText }) => ({
        name,
        kind,
        sortText,
      })),
    hover(text, at) {
      const info = serviceFor(text).getQuickInfoAtPosition(PROGRAM, at);
      return (
        info && {
          signature: ts.displayPartsToString(info.displayParts),
          documentation: ts.displayPartsToString(info.documentation),
        }
      );
    },
  };
}
