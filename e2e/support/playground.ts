import AxeBuilder from '@axe-core/playwright';
import { expect, type FileChooser, type Page } from '@playwright/test';

export const KEYSPACE = `CREATE KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};\nUSE ks;\n`;

export const scriptLink = (script: string, panel?: string) =>
  `./#cql=${encodeURIComponent(script)}${panel ? `&panel=${panel}` : ''}`;

/** The page, as a user works it. */
export class Playground {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  get results() {
    return this.page.getByRole('region', { name: 'Results' });
  }
  /** The selected result. */
  get result() {
    return this.page.getByTestId('result');
  }
  get grid() {
    return this.result.getByRole('grid');
  }
  get panel() {
    return this.page.getByRole('tabpanel');
  }
  /** The panel's first sentence. */
  get lead() {
    return this.panel.getByTestId('lead').first();
  }
  get editor() {
    return this.page.getByRole('textbox', { name: 'CQL editor' });
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async idle() {
    await expect(this.results).toHaveAttribute('aria-busy', 'false');
  }

  /** With no address, the stored database; on a first visit, the demo. */
  async visit(address = './') {
    if (this.page.url() !== 'about:blank') await this.page.goto('about:blank');
    await this.page.goto(address);
    await this.idle();
  }

  /** Runs a script in a scratch database, and fails if any statement does. `panel` is an id, such as `summary`. */
  async open(script: string, panel?: string) {
    await this.visit(scriptLink(script, panel));
    await this.expectNoFailure();
  }

  /** Replaces the editor's text. */
  async type(text: string) {
    if (await this.page.locator('.monaco-editor').count()) {
      await this.editor.focus();
      await this.page.keyboard.press('ControlOrMeta+a');
      await this.editor.evaluate((editor, pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', pasted);
        editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
      }, text);
    } else {
      await this.editor.fill(text);
    }
  }

  /** Does not wait for the script to end. */
  async start(script: string) {
    await this.type(script);
    await this.button('Run all').click();
  }

  /** Waits for the script, whatever comes of it. */
  async attempt(script: string) {
    await this.start(script);
    await this.idle();
  }

  async run(script: string) {
    await this.attempt(script);
    await this.expectNoFailure();
  }

  async expectNoFailure() {
    if (await this.button(/^[\d,]+ failed$/).count()) await this.button(/^[\d,]+ failed$/).click();
    expect(await this.result.getByRole('alert').allTextContents()).toEqual([]);
  }

  async pickPanel(title: string) {
    await this.page.getByRole('tab', { name: title }).click();
    await expect(this.lead).toBeVisible();
  }

  async importDatabase(file: Parameters<FileChooser['setFiles']>[0], name: string) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button(/^Database: /).click();
    await this.button('Import a file…').click();
    await (await chooser).setFiles(file);
    await this.page.getByRole('textbox', { name: 'Name' }).fill(name);
    await this.page.keyboard.press('Enter');
  }

  /** The text of the grid's cells, for the rows that are in view. */
  rows() {
    return this.grid.evaluate((grid) =>
      [...grid.querySelectorAll('[role=rowgroup] > [role=row]')].map((row) =>
        [...row.querySelectorAll('[role=gridcell]')].map((cell) => cell.textContent),
      ),
    );
  }

  /** Runs axe in both themes, on the panel unless another selector is given. */
  async expectAccessible(selector = '[role=tabpanel]') {
    for (const colorScheme of ['dark', 'light'] as const) {
      await this.page.emulateMedia({ colorScheme });
      await expect(this.page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      const { violations } = await new AxeBuilder({ page: this.page }).include(selector).setLegacyMode().analyze();
      const findings = violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`));
      expect(findings, `in the ${colorScheme} theme`).toEqual([]);
    }
  }
}
