import { CQLSH_COMMANDS, PLAYGROUND_COMMANDS, TOOLS } from '../../../cql/script/kinds';
import { NATIVE_TYPE_WORDS, RESERVED_WORDS } from '../../../cql/syntax/keywords';
import { editor, type IDisposable, languages } from './monaco';

export const LANGUAGE = 'cql';

// Most of CQL's keywords may also be names. These are the ones that are seldom used so.
const KEYWORDS = [
  ...RESERVED_WORDS,
  ...'as clustering contains custom distinct exists filtering group json key like options partition partitions per rows seed static ttl type values advance'.split(
    ' ',
  ),
];

const GRAMMAR: languages.IMonarchLanguage = {
  ignoreCase: true,
  keywords: KEYWORDS,
  types: [...NATIVE_TYPE_WORDS.keys(), 'frozen', 'list', 'map', 'tuple', 'vector'],
  tokenizer: {
    root: [
      [new RegExp(String.raw`^\s*(?:${TOOLS.join('|')})\b`), 'keyword', '@tool'],
      [new RegExp(String.raw`^(?:${[...CQLSH_COMMANDS, ...PLAYGROUND_COMMANDS].join('|')})\b`), 'keyword'],
      [/(?:--|\/\/).*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/'/, 'string', '@string'],
      [/\$\$/, 'string', '@dollars'],
      [/"(?:[^"]|"")*"/, ''],
      [/[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d[\w.]*|(?:true|false)\b/, 'number'],
      [/[a-z]\w*/, { cases: { '@keywords': 'keyword', '@types': 'type', '@default': '' } }],
    ],
    tool: [
      [/^/, '', '@pop'],
      [/\s(?:--|\/\/)(?:\s.*|$)/, 'comment'],
      [/;/, '', '@pop'],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
    string: [
      [/[^']+|''/, 'string'],
      [/'/, 'string', '@pop'],
    ],
    dollars: [
      [/\$\$/, 'string', '@pop'],
      [/[^$]+|\$/, 'string'],
    ],
  },
};

export function registerColouring(): IDisposable[] {
  languages.register({ id: LANGUAGE });
  const brackets: languages.CharacterPair[] = [
    ['(', ')'],
    ['[', ']'],
    ['{', '}'],
  ];
  return [
    languages.setMonarchTokensProvider(LANGUAGE, GRAMMAR),
    languages.setLanguageConfiguration(LANGUAGE, {
      comments: { lineComment: '--', blockComment: ['/*', '*/'] },
      brackets,
      colorizedBracketPairs: [],
    }),
  ];
}

/** Monaco wants hexadecimal colours, so it is given the page's tokens as they now resolve. */
function resolved(token: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${token})`;
  const channels = getComputedStyle(probe).color.match(/\d+/g) ?? [];
  probe.remove();
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, '0')).join('')}`;
}

/** Keywords are bold and literals warm. The other colours are kept for what they mean in the panels. */
export function applyTheme(isDark: boolean): void {
  const colours = {
    'editor.background': 'surface',
    'editor.foreground': 'ink',
    'editor.lineHighlightBackground': 'paper',
    'editor.lineHighlightBorder': 'paper',
    'editor.selectionBackground': 'selection',
    'editor.inactiveSelectionBackground': 'line',
    'editor.placeholder.foreground': 'ink-soft',
    'editorLineNumber.foreground': 'ink-soft',
    'editorLineNumber.activeForeground': 'ink',
    'editorError.foreground': 'tombstone',
    'editorWidget.background': 'surface',
    'editorWidget.border': 'line-strong',
    'editorSuggestWidget.selectedBackground': 'sunken',
    'editorSuggestWidget.selectedForeground': 'ink',
    'editorSuggestWidget.selectedIconForeground': 'ink',
    'editorSuggestWidget.highlightForeground': 'accent',
    'editorSuggestWidget.focusHighlightForeground': 'accent',
    focusBorder: 'line-strong',
  };
  editor.defineTheme('cassette', {
    base: isDark ? 'vs-dark' : 'vs',
    inherit: false,
    rules: [
      { token: '', foreground: resolved('ink') },
      { token: 'keyword', fontStyle: 'bold' },
      { token: 'type', foreground: resolved('ink-soft') },
      { token: 'comment', foreground: resolved('ink-soft'), fontStyle: 'italic' },
      { token: 'string', foreground: resolved('accent') },
      { token: 'number', foreground: resolved('accent') },
    ],
    colors: Object.fromEntries(Object.entries(colours).map(([name, token]) => [name, resolved(token)])),
  });
  editor.setTheme('cassette');
}
