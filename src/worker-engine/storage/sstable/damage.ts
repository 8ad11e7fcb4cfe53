import { CqlError, ErrorCode } from '../../../cql/errors';

/** A file that is cut short, fails its checksum, or holds what its format cannot. */
export class DamagedFile extends CqlError {
  readonly file: string;

  constructor(file: string, problem: string) {
    super(ErrorCode.server, `${file} is damaged: ${problem}.`);
    this.file = file;
  }
}
