/** Turns the bytes of a user's file into text. It follows what the file marks, and never guesses a code page. */
import { invalid } from '../errors';

export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  // No text begins with a NUL, so one in the first two bytes is half of a UTF-16 character.
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[0] === 0 ? 'utf-16be' : 'utf-16le';
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalid(`There is no encoding named ${encoding}.`, { hint: 'Examples: utf-8, windows-1252, shift_jis.' });
  }
}

/** `encoding` is for files that mark none; without it they must be UTF-8. `name` is for the error. */
export function decodeFile(bytes: Uint8Array, name: string, encoding = 'utf-8'): string {
  const decoder = decoderFor(markedEncoding(bytes) ?? encoding);
  let text: string;
  try {
    // Node 20 mistakes windows-1252 for Latin-1 unless it is decoding a stream.
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const lossy = new TextDecoder(decoder.encoding).decode(bytes);
    const line = lossy.slice(0, lossy.indexOf('\ufffd')).split('\n').length;
    throw invalid(`Line ${line} of ${name} is not ${decoder.encoding.toUpperCase()} text.`, {
      hint: 'Save the file as UTF-8, or name its encoding, such as windows-1252.',
    });
  }
  if (!text.includes('\0')) return text;
  throw invalid(`${name} holds NUL bytes, so it is not UTF-8 or UTF-16 text.`, { hint: 'Save the file as UTF-8.' });
}

/** A string that spans lines gets the same value, whatever system saved the script. */
export function decodeScript(bytes: Uint8Array, name: string, encoding?: string): string {
  return decodeFile(bytes, name, encoding)
    .replace(/\r\n?/g, '\n')
    .replace(/\x1a\n?$/, '');
}
