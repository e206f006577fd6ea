// The framing of OMF-80: each record is a type, a 16-bit length, a body and a checksum.

import { SourceError } from '../text/errors.js';
import { hexDigits } from '../text/words.js';

export const RECORD = {
  header: 0x02,
  moduleEnd: 0x04,
  content: 0x06,
  lines: 0x08,
  fileEnd: 0x0e,
  ancestor: 0x10,
  locals: 0x12,
  publics: 0x16,
  externals: 0x18,
  externalFixups: 0x20,
  relocation: 0x22,
  segmentFixups: 0x24,
  libraryLocations: 0x26,
  libraryNames: 0x28,
  libraryDictionary: 0x2a,
  libraryHeader: 0x2c,
  commons: 0x2e,
} as const;

const BODY_OFFSET = 3;

/** One record, checked whole and then read field by field. */
export class OmfRecord {
  readonly type: number;
  /** Where the next record starts. */
  readonly end: number;
  private next: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly start: number,
    private readonly file: string,
  ) {
    if (start + BODY_OFFSET > bytes.length) throw this.damaged('the file stops without an end record');
    this.type = bytes[start];
    this.next = start + BODY_OFFSET;
    this.end = this.next + (bytes[start + 1] | (bytes[start + 2] << 8));
    if (this.end === this.next) throw this.damaged('a record has no length');
    if (this.end > bytes.length) throw this.damaged('the file stops in the middle of a record');
    const sum = bytes.subarray(start, this.end).reduce((total, byte) => total + byte, 0);
    if (sum % 0x100 !== 0) throw this.damaged("a record's checksum is wrong");
  }

  get more(): boolean {
    return this.next < this.end - 1;
  }

  byte(): number {
    if (!this.more) throw this.damaged('a record is too short for its fields');
    return this.bytes[this.next++];
  }

  word(): number {
    return this.byte() | (this.byte() << 8);
  }

  name(): string {
    const name = String.fromCharCode(...Array.from({ length: this.byte() }, () => this.byte()));
    if (!/^[!-~]+$/.test(name)) throw this.damaged('a name is empty or holds a character that no name can');
    return name.toUpperCase();
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.next, this.end - 1);
  }

  misplaced(): SourceError {
    return this.damaged(`a record of type ${hexDigits(this.type, 2)}H has no place here`);
  }

  damaged(reason: string): SourceError {
    const remedy = 'The file is damaged: translate it again, or copy it again as binary.';
    return new SourceError(`at byte ${this.start}, ${reason}`, remedy, { file: this.file });
  }
}
