import type { ReactElement, ReactNode } from 'react';
import type { RingLayout } from '../../../worker-engine/inspect/ring-layout';
import { clip, eventsOf, Lead, plural, usePanel } from '../kit';
import { nodeNames, type Story } from './story';

const keyName = (text: string): ReactElement => <strong>{clip(text, 40)}</strong>;

function whereItLives({ located, nodes }: RingLayout): ReactNode {
  if (!located) return null;
  return (
    <>
      The key {keyName(located.text)} is stored on <strong>{nodeNames(located.replicas)}</strong>
      {nodes.length === 1 ? ', the only server so far.' : '.'}{' '}
    </>
  );
}

function failure({ error, unavailable }: Story): ReactNode {
  if (unavailable) {
    const { consistency, required, alive } = unavailable;
    return (
      <>
        {consistency} needs <strong>{plural(required, 'replica')}</strong> and {alive === 0 ? 'none' : `only ${alive}`}{' '}
        {alive > 1 ? 'are' : 'is'} up, so the request was <strong>refused</strong>.
      </>
    );
  }
  return error?.details?.consistency && `${error.message} ${error.hint ?? ''}`;
}

function aftermath({ events, messages }: Story): string {
  const hinted = eventsOf(events, 'hint').filter(({ outcome }) => outcome === 'stored');
  const stale = eventsOf(events, 'digest-mismatch').flatMap((event) => event.stale);
  const repaired = messages.some(({ verb }) => verb === 'read-repair');
  if (stale.length > 0)
    return ` The data on ${nodeNames(stale)} was stale${repaired ? ', and has been repaired' : ''}.`;
  return hinted.length > 0
    ? ` A hint is kept for ${nodeNames(hinted.map(({ target }) => target))}, to deliver later.`
    : '';
}

function success(story: Story): ReactNode {
  const { chosen, messages, events } = story;
  const last = chosen.at(-1);
  if (!last || messages.length === 0) return null;
  const paxos = eventsOf(events, 'paxos').map(({ step }) => step);
  if (paxos.length > 0) {
    const outcome = paxos.includes('condition-failed')
      ? 'that the condition fails'
      : last.operation === 'write'
        ? 'to apply the write'
        : 'on the latest value';
    return (
      <>
        A majority {paxos.includes('found-unfinished') && 'first finished an earlier write, and then '}
        <strong>agreed {outcome}</strong>, by Paxos.{aftermath(story)}
      </>
    );
  }
  const answered = messages.filter(
    ({ fate, verb }) => fate === 'answered' && verb !== 'read-repair' && verb !== 'batch-log',
  );
  const who = <strong>{nodeNames(answered.map(({ to }) => to))}</strong>;
  const needs = <strong>{plural(last.required, 'answer')}</strong>;
  if (last.span) {
    return (
      <>
        With no key to look up, the read went round the ring in <strong>{plural(chosen.length, 'range')}</strong>,
        asking {who}.{aftermath(story)}
      </>
    );
  }
  return (
    <>
      {last.consistency} needs {needs}
      {chosen.length > 1 && ' for each key'}, and the {last.operation} was answered by {who}.{aftermath(story)}
    </>
  );
}

function overview({ nodes, replicationFactor }: RingLayout): ReactNode {
  if (nodes.length === 1)
    return (
      <>
        Each row’s key is hashed to a point on this ring, and <strong>one node</strong> holds all of it.
      </>
    );
  return (
    <>
      <strong>{plural(nodes.length, 'node')}</strong> share the ring, {nodes.filter(({ up }) => up).length} of them up,
      and each row is stored on <strong>{Math.min(replicationFactor, nodes.length)}</strong>.
    </>
  );
}

/** `story` is null while the picture is of another key than the request's. */
export function Sentence({ layout, story }: { layout: RingLayout; story: Story | null }): ReactElement {
  const { result, page } = usePanel();
  const isRingCommand = /^\s*(ring\s+(?!status)\w|nodetool\s+repair)/i.test(result?.text ?? '');
  const printed = story && isRingCommand && page?.result?.kind === 'text' && `${clip(page.result.text, 160)} `;
  const place = whereItLives(layout);
  const outcome = story && (failure(story) || success(story));
  return (
    <Lead>
      {printed}
      {place}
      {outcome}
      {!place && !outcome && overview(layout)}
      {place &&
        layout.nodes.length === 1 &&
        'A key’s hash, its token, gives it a place on a ring, which the servers share out.'}
    </Lead>
  );
}
