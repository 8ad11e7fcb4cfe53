/** Monaco's core, and only the features that the console uses. */
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeAction/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/gotoError/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/placeholderText/register';
import 'monaco-editor/features/toggleTabFocusMode/register';
import 'monaco-editor/features/wordOperations/register';
// The feature named suggest leaves out the list itself.
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import { type editor, Range } from 'monaco-editor/editor';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import type { Span } from '../../../cql/errors';

export { editor, type IDisposable, languages, MarkerSeverity, Range } from 'monaco-editor/editor';

globalThis.MonacoEnvironment = { getWorker: () => new EditorWorker() };

export const rangeOf = (model: editor.ITextModel, { start, end }: Span): Range =>
  Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
