import { complete, type Completion } from '../../../cql/completion/complete';
import { hover } from '../../../cql/completion/hover';
import type { Session } from '../../state/session';
import { LANGUAGE } from './colouring';
import { type IDisposable, languages, rangeOf } from './monaco';

const { CompletionItemKind: Kind } = languages;

const KINDS: Readonly<Record<Completion['kind'], languages.CompletionItemKind>> = {
  keyword: Kind.Keyword,
  keyspace: Kind.Module,
  table: Kind.Struct,
  column: Kind.Field,
  type: Kind.TypeParameter,
  function: Kind.Function,
  index: Kind.Reference,
  option: Kind.Property,
  field: Kind.Field,
};

/** Monaco shows hovers as Markdown, and names may hold any character. */
const asText = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
const asCode = (code: string): string => `\`\`\`${LANGUAGE}\n${code.replaceAll('```', '`\u200b``')}\n\`\`\``;

/** Completion and hover, from the grammar and the schema as it is at that moment. */
export function registerAssistance(session: Session): IDisposable[] {
  const context = (): Parameters<typeof complete>[2] => ({
    keyspaces: session.overview.get().schema.keyspaces,
    keyspace: session.shell.get()?.keyspace,
  });
  return [
    languages.registerCompletionItemProvider(LANGUAGE, {
      triggerCharacters: ['.'],
      provideCompletionItems(model, position) {
        const { span, items } = complete(model.getValue(), model.getOffsetAt(position), context());
        const range = rangeOf(model, span);
        const suggestions = items.map(({ label, text, kind, detail }, rank) => ({
          label: { label, description: detail },
          insertText: text,
          kind: KINDS[kind],
          range,
          sortText: String(rank).padStart(5, '0'),
        }));
        return { suggestions };
      },
    }),
    languages.registerHoverProvider(LANGUAGE, {
      provideHover(model, position) {
        const found = hover(model.getValue(), model.getOffsetAt(position), context());
        return (
          found && {
            range: rangeOf(model, found.span),
            contents: [{ value: asCode(found.code) }, { value: asText(found.text) }],
          }
        );
      },
    }),
  ];
}
