import { proxy } from 'comlink';
import type { OpenRequest } from '../../worker-engine/workbench/messages';
import { WorkerConnection } from '../connection/worker-connection';
import type { Walk } from '../lessons/walk';
import { createDesk, type Desk } from '../state/desk';
import { Draft } from '../state/draft';
import { recall, remember } from '../state/remembered';
import { Store } from '../state/store';
import { keepLinkDraft, keepNotes, readNotes, resume } from './notes';
import { openLink } from './open-link';

export const DEFAULT_DATABASE = 'playground';

export type Target =
  | Exclude<OpenRequest, { kind: 'scratch' }>
  /** `step` is where a lesson is to open. */
  | { readonly kind: 'link'; readonly fragment: string; readonly step?: number };

export type Mode = 'full' | 'embed' | 'present';

export type Standing =
  | { readonly kind: 'opening' | 'stored' | 'scratch' }
  | { readonly kind: 'memory' | 'failed'; readonly reason: string }
  | { readonly kind: 'locked'; readonly wasOurs: boolean };

/** One database, in a worker of its own. */
export interface Visit {
  readonly id: number;
  readonly target: Target;
  readonly standing: Store<Standing>;
  readonly connection: WorkerConnection;
  readonly desk: Desk;
  /** Set once a lesson has opened. */
  readonly walk: Store<Walk | undefined>;
}

export const isOpen = ({ kind }: Standing): boolean => kind === 'stored' || kind === 'scratch' || kind === 'memory';

export const nameOf = (target: Target): string =>
  target.kind === 'link' ? 'scratch' : target.kind === 'copy' ? `${target.name} copy` : target.name;

/** The database that was last open in this browser. */
export const storedTarget = (): Target => ({ kind: 'stored', name: recall('database', DEFAULT_DATABASE) });

export const isLesson = (target: Target): boolean => target.kind === 'link' && target.fragment.startsWith('#lesson');

const modeInAddress = (): Mode =>
  (['embed', 'present'] as const).find((mode) => new URLSearchParams(location.search).has(mode)) ?? 'full';

/** An embedded page never opens a stored database. */
function targetInAddress(): Target {
  const fragment = location.hash;
  return /^#(cql|v\d+|lesson\d*)=/.test(fragment) || modeInAddress() === 'embed'
    ? { kind: 'link', fragment }
    : storedTarget();
}

/** Decides which database the page shows, and opens it again if its worker dies. */
export class Workspace {
  readonly visit: Store<Visit>;
  /** Something that the user should know, until it is dismissed. */
  readonly notice = new Store<string | undefined>(undefined);
  readonly mode = new Store(modeInAddress());
  private visits = 0;
  private stopKeeping: (() => void) | undefined;

  constructor() {
    this.visit = new Store(this.begin(targetInAddress(), Promise.resolve()));
    addEventListener('hashchange', () => void this.open(targetInAddress()));
  }

  /** `draft` carries the editor's text over. Resolves when the database is ready, or has failed to open. */
  async open(target: Target, draft?: Draft): Promise<void> {
    if (target.kind !== 'link' && location.hash) history.pushState(null, '', location.pathname + location.search);
    this.stopNotes();
    this.notice.set(undefined);
    const visit = this.begin(target, this.visit.get().connection.close(), draft);
    this.visit.set(visit);
    await visit.desk.session.perform(async () => undefined);
  }

  /** Saves the notes on the open database one last time. */
  stopNotes(): void {
    this.stopKeeping?.();
    this.stopKeeping = undefined;
  }

  restart(why: string): void {
    const { target, standing, connection, desk } = this.visit.get();
    const kept =
      standing.get().kind === 'stored'
        ? 'Every write that had finished is kept'
        : 'It was in memory only, so it is back where it began';
    connection.terminate('');
    void this.open(target.kind === 'stored' ? { ...target, takeOver: false } : target, desk.draft);
    this.notice.set(`${why} It has been restarted, and the database opened again. ${kept}; the editor's text is kept.`);
  }

  private begin(target: Target, closed: Promise<void>, carried?: Draft): Visit {
    const standing = new Store<Standing>({ kind: 'opening' });
    const connection = new WorkerConnection((reason) => {
      // One that dies while opening would only die again.
      if (this.visit.get() !== visit || standing.get().kind === 'opening') return;
      this.restart(`The engine stopped unexpectedly. ${reason}`.trim());
    });
    const draft = carried ?? new Draft(target.kind === 'link' ? '' : readNotes(target.name).text);
    const walk = new Store<Walk | undefined>(undefined);
    const visit = { id: ++this.visits, target, standing, connection, desk: createDesk(connection, draft), walk };
    void visit.desk.session.perform(async () => {
      await closed;
      try {
        standing.set(await this.enter(visit, carried !== undefined));
      } catch (error) {
        standing.set({ kind: 'failed', reason: (error as Error).message });
      }
    });
    return visit;
  }

  private async enter(visit: Visit, hasText: boolean): Promise<Standing> {
    const { target, standing, connection, desk } = visit;
    if (target.kind === 'link' && isLesson(target)) {
      await (await import('../lessons/open-lesson')).openLesson(target.fragment, target.step, visit);
      return { kind: 'scratch' };
    }
    if (target.kind === 'link') {
      await openLink(target.fragment, visit, hasText, this.mode.get() === 'present');
      if (this.visit.get() === visit) this.stopKeeping = keepLinkDraft(target.fragment, desk.draft);
      return { kind: 'scratch' };
    }
    const onLost = proxy(() => {
      if (this.visit.get() === visit) this.stopNotes();
      standing.set({ kind: 'locked', wasOurs: true });
    });
    const opened = await connection.call((workbench) => workbench.open(target, onLost));
    if (opened.kind === 'locked') return { kind: 'locked', wasOurs: false };
    await resume(target.name, desk, opened.isNew && target.name === DEFAULT_DATABASE);
    if (opened.kind !== 'scratch' && this.visit.get() === visit) {
      remember('database', target.name);
      this.stopKeeping = keepNotes(target.name, desk, this.notice.set);
    }
    return standing.get().kind === 'locked' ? standing.get() : opened;
  }
}
