import { test as base, type BrowserContext, expect } from '@playwright/test';
import { Playground } from './playground';

export { expect };
export { KEYSPACE, Playground, scriptLink } from './playground';

/** The page then keeps its text area, as it does offline. That saves each test a second or so. */
export const withoutMonaco = (context: BrowserContext) =>
  context.route(/\/(monaco-editor|offline)-[^/]*$/, (route) => route.abort());

/** A service worker would fetch the whole page for each test, and answer requests that a test means to route. */
const withoutOffline = (context: BrowserContext) => context.route('**/offline-*', (route) => route.abort());

/** `app` is the page. A test fails if the page throws, or breaks its Content-Security-Policy. */
export const test = base.extend<{ app: Playground; monaco: boolean }>({
  monaco: [false, { option: true }],
  app: async ({ page, context, monaco }, provide) => {
    const faults: string[] = [];
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    await (monaco ? withoutOffline(context) : withoutMonaco(context));
    await provide(new Playground(page));
    expect(faults).toEqual([]);
  },
});
