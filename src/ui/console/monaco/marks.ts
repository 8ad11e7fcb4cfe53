/** What the results say about the editor's text: errors with their fixes, and the selected statement's relations. */
import type { QuickFix, Span } from '../../../cql/errors';
import { spansMeet } from '../../panels/kit/context';
import { toneOfRelation } from '../../schema/roles';
import type { Desk } from '../../state/desk';
import { hasFailed } from '../../state/result-log';
import { LANGUAGE } from './colouring';
import { editor, type IDisposable, languages, MarkerSeverity, rangeOf } from './monaco';

interface PlacedError {
  readonly span: Span;
  readonly message: string;
  readonly fix: QuickFix | undefined;
}

/** Those of the latest script, for as long as their statements stand unedited. */
function placedErrors({ session, draft }: Desk): PlacedError[] {
  const results = session.log.results.get();
  const latest = results.findLast((result) => result.origin !== undefined)?.run;
  return results.flatMap((result) => {
    const { error } = result.pages[0];
    const whole = error && result.run === latest && draft.locate(result);
    if (!error || !whole) return [];
    const place = ({ start, end }: Span): Span => ({ start: whole.start + start, end: whole.start + end });
    const { span, message, hint, fix } = error;
    return {
      span: span ? place(span) : whole,
      message: hint ? `${message}\n${hint}` : message,
      fix: fix && { ...fix, span: place(fix.span) },
    };
  });
}

export function markErrors(desk: Desk, instance: editor.ICodeEditor, model: editor.ITextModel): IDisposable[] {
  let shown = 0;
  const mark = (): void => {
    const markers = placedErrors(desk).map(({ span, message }) => ({
      ...rangeOf(model, span),
      message,
      severity: MarkerSeverity.Error,
    }));
    editor.setModelMarkers(model, LANGUAGE, markers);
    // What F8 opened would go on showing an error that has been mended.
    if (markers.length < shown) instance.trigger('cassette', 'closeMarkersNavigation', null);
    shown = markers.length;
  };
  mark();
  const fixes = languages.registerCodeActionProvider(LANGUAGE, {
    provideCodeActions: (_model, range) => ({
      actions: placedErrors(desk).flatMap(({ span, fix }) => {
        if (!fix || !rangeOf(model, span).intersectRanges(range)) return [];
        const textEdit = { range: rangeOf(model, fix.span), text: fix.text };
        const edits = [{ resource: model.uri, versionId: model.getVersionId(), textEdit }];
        return { title: fix.title, kind: 'quickfix', isPreferred: true, edit: { edits } };
      }),
      dispose: () => undefined,
    }),
  });
  return [fixes, { dispose: desk.session.log.results.subscribe(mark) }, { dispose: desk.draft.text.subscribe(mark) }];
}

/** A line in the margin marks the selected statement. Its relations take their columns' colours, and light up. */
export function markSelected(
  { session, draft, view }: Desk,
  instance: editor.ICodeEditor,
  model: editor.ITextModel,
): IDisposable[] {
  const decorations = instance.createDecorationsCollection();
  let relations: { readonly relation: Span; readonly place: Span }[] = [];

  const mark = (): void => {
    const result = session.log.selected;
    const whole = result && draft.locate(result);
    relations = [];
    if (!result || !whole) return decorations.clear();
    // An error's underline is not to compete with these.
    relations = (hasFailed(result) ? [] : result.relations).map((relation) => ({
      relation,
      place: { start: whole.start + relation.start, end: whole.start + relation.end },
    }));
    decorations.set([
      { range: rangeOf(model, whole), options: { linesDecorationsClassName: 'selected-statement' } },
      ...relations.map(({ relation, place }) => {
        const lit = spansMeet(relation, view.hoveredSpan.get()) ? 'lit' : '';
        const className = `relation ${toneOfRelation(result.table, result.text, relation)} ${lit}`;
        return { range: rangeOf(model, place), options: { className } };
      }),
    ]);
  };
  mark();

  const reveal = (): void => {
    const place = session.log.selected && draft.locate(session.log.selected);
    if (place && !instance.hasTextFocus()) instance.revealRange(rangeOf(model, place), editor.ScrollType.Immediate);
  };
  reveal();

  const hoverOver = ({ target }: editor.IEditorMouseEvent): void => {
    const at = target.type === editor.MouseTargetType.CONTENT_TEXT ? model.getOffsetAt(target.position) : -1;
    view.hoveredSpan.set(relations.find(({ place }) => place.start <= at && at <= place.end)?.relation ?? null);
  };
  return [
    { dispose: session.log.selection.subscribe(reveal) },
    instance.onMouseMove(hoverOver),
    model.onDidChangeContent(() => view.hoveredSpan.set(null)),
    instance.onMouseLeave(() => view.hoveredSpan.set(null)),
    ...[session.log.selection, draft.text, view.hoveredSpan].map((store) => ({ dispose: store.subscribe(mark) })),
  ];
}
