/** The full page, whatever mode this one is in. */
export const addressOf = (fragment: string, mode?: 'embed' | 'present'): string =>
  new URL(`${mode ? `?${mode}` : ''}${fragment}`, location.href.replace(/[?#].*/s, '')).href;

export const embedSnippet = (fragment: string): string =>
  `<iframe src="${addressOf(fragment, 'embed').replaceAll('&', '&amp;')}" title="Cassette" loading="lazy" ` +
  'style="width: 100%; height: 520px; border: 1px solid #8886"></iframe>';
