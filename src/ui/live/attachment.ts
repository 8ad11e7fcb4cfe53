/** The page's tie to a real cluster. It runs nothing but what the user asks for: no demo, no link, no last query. */
import type { ClusterStatus } from '../../cql/bridge';
import { createDesk, type Desk } from '../state/desk';
import { Draft } from '../state/draft';
import { Store } from '../state/store';
import { BridgeConnection, BridgeGone } from './bridge-connection';

const CHECK_MILLIS = 3000;
const GONE =
  'The bridge has gone away, so nothing can be run. Start cassette --connect again, and open the address that it prints.';

export interface Contact {
  /** The latest that the bridge gave. */
  readonly cluster?: ClusterStatus;
  /** Why statements cannot run now, if they cannot. */
  readonly trouble?: string;
}

/** What is typed for a real cluster may hold secrets, so it is kept only as long as the tab. */
function keptForTab(key: string): Store<string> {
  const name = `cassette:1:live-${key}`;
  const store = new Store('');
  try {
    store.set(sessionStorage.getItem(name) ?? '');
  } catch {
    // Without storage, a reload needs the printed address again.
  }
  store.subscribe(() => {
    try {
      sessionStorage.setItem(name, store.get());
    } catch {
      // Likewise, or the text is more than the browser will keep.
    }
  });
  return store;
}

/** Takes it out of the address bar, where it would be seen on a shared screen, or copied with the address. */
function takeToken(): string {
  const token = keptForTab('token');
  token.set(/^#live=([\w-]+)/.exec(location.hash)?.[1] ?? token.get());
  history.replaceState(null, '', '#live');
  return token.get();
}

export class Attachment {
  readonly connection: BridgeConnection;
  readonly desk: Desk;
  readonly contact = new Store<Contact>({});
  readonly notice = new Store<string | undefined>(undefined);

  constructor() {
    this.connection = new BridgeConnection(takeToken(), () => this.desk.session.shell.get()?.tracing === true);
    const text = keptForTab('text');
    const draft = new Draft(text.get());
    draft.text.subscribe(() => text.set(draft.text.get()));
    // The history of local databases stays out, so that none of it is a click away from the cluster.
    this.desk = { ...createDesk(this.connection, draft), history: new Store<readonly string[]>([]) };
    void this.desk.session.perform(() => this.check()).then(() => this.keepChecking());
  }

  private keepChecking(): void {
    setTimeout(async () => {
      if (!document.hidden) await this.check();
      this.keepChecking();
    }, CHECK_MILLIS);
  }

  private async check(): Promise<void> {
    const before = this.contact.get();
    try {
      const cluster = await this.connection.call<ClusterStatus>('status');
      const isNews = before.trouble !== undefined || cluster.schemaVersion !== before.cluster?.schemaVersion;
      if (isNews && !cluster.outage) await this.desk.session.refresh();
      this.contact.set({ cluster, trouble: cluster.outage && `${cluster.outage} The page keeps trying.` });
      document.title = `LIVE ${cluster.address}: Cassette`;
    } catch (error) {
      this.contact.set({ ...before, trouble: error instanceof BridgeGone ? GONE : (error as Error).message });
    }
  }
}
