import { expect, it } from 'vitest';
import { decodeNotes, encodeNotes } from '../../src/ui/databases/file-notes';
import { INITIAL_STATE } from '../../src/worker-engine/shell/outcome';

const shell = { ...INITIAL_STATE, keyspace: 'ks' };
const notes = { text: '-- é', shell, panel: 'ring', query: { text: 'SELECT * FROM t;', state: shell } };

it('reads what it wrote', () => {
  expect(decodeNotes(encodeNotes(notes))).toEqual(notes);
});

it.each([undefined, '{', 'null', '{"format": 2, "text": ""}', '{"format": 1, "text": 3}'])('leaves out %j', (json) => {
  expect(decodeNotes(json)).toBeUndefined();
});

it.each(['TRUNCATE t', 'SELECT * FROM t; TRUNCATE t'])('does not have %j run on opening', (text) => {
  expect(decodeNotes(encodeNotes({ ...notes, query: { text, state: shell } }))).toEqual({ ...notes, query: undefined });
});
