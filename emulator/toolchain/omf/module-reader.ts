// Turns the records of one OMF-80 module into the linker's form.

import type {
  Alignment,
  Content,
  Fixup,
  FixupPart,
  Location,
  ObjectModule,
  Segment,
  SegmentDeclaration,
  Statement,
  SymbolDefinition,
} from '../linker/module.js';
import { type OmfRecord, RECORD } from './records.js';

const FIXED_SEGMENTS: readonly Segment[] = ['absolute', 'code', 'data', 'stack', 'memory'];
const BLANK_COMMON = 0xff;
const ALIGNMENTS: readonly (Alignment | undefined)[] = [undefined, 'inpage', 'page', 'byte'];
const PARTS: readonly (FixupPart | undefined)[] = [undefined, 'low', 'high', 'word'];
/** The translator's number in a header that Intel's assembler or linker wrote; the compilers have their own. */
const NO_COMPILER = 0;

export class ModuleReader {
  private readonly name: string;
  private readonly file: string;
  private readonly shortNames: boolean;
  private readonly declared: Map<number, Omit<SegmentDeclaration, 'segment'>> = new Map();
  private readonly segments: Map<number, Segment> = new Map([...FIXED_SEGMENTS.entries(), [BLANK_COMMON, 'common //']]);
  private readonly contents: Content[] = [];
  private readonly fixups: Fixup[] = [];
  private readonly publics: SymbolDefinition[] = [];
  private readonly locals: SymbolDefinition[] = [];
  private readonly externals: string[] = [];
  private readonly lines: Omit<Statement, 'size'>[] = [];
  /** The module that debugging records are about: in a linked object, one of those it was made from. */
  private origin: string;

  constructor(header: OmfRecord, file: string, inLibrary: boolean) {
    this.name = header.name();
    this.file = inLibrary ? `${file}(${this.name})` : file;
    this.origin = this.file;
    this.shortNames = header.byte() === NO_COMPILER;
    header.byte();
    while (header.more) {
      const [id, size, alignment] = [header.byte(), header.word(), ALIGNMENTS[header.byte()]];
      if (!alignment) throw header.damaged('a segment has an unknown alignment');
      this.declared.set(id, { size, alignment });
    }
  }

  read(record: OmfRecord): void {
    if (record.type === RECORD.content) this.readContent(record);
    else if (record.type === RECORD.relocation) this.readFixups(record, this.lastContent(record).segment);
    else if (record.type === RECORD.segmentFixups) this.readFixups(record, this.segment(record));
    else if (record.type === RECORD.externalFixups) this.readFixups(record);
    else if (record.type === RECORD.publics) this.readSymbols(record, this.publics);
    else if (record.type === RECORD.locals) this.readSymbols(record, this.locals);
    else if (record.type === RECORD.externals) while (record.more) this.externals.push(symbolName(record));
    else if (record.type === RECORD.lines) this.readLines(record);
    else if (record.type === RECORD.ancestor) this.origin = `${this.file}(${record.name()})`;
    else if (record.type === RECORD.commons) while (record.more) this.readCommon(record);
    else throw record.misplaced();
  }

  finish(end: OmfRecord): ObjectModule {
    const { name, file, contents, fixups, publics, locals, shortNames } = this;
    const start = end.byte() === 1 ? this.location(end) : undefined;
    const segments = [...this.declared].flatMap(([id, declaration]) => {
      const segment = this.segment(end, id);
      return segment === 'absolute' ? [] : [{ segment, ...declaration }];
    });
    const used = new Set(fixups.flatMap(({ target }) => ('external' in target ? [target.external] : [])));
    const externals = [...used].map((external) => ({ name: external, position: { file } }));
    const statements = this.statements(segments);
    return {
      name,
      file,
      segments,
      contents,
      reserved: [],
      fixups,
      publics,
      locals,
      externals,
      statements,
      start,
      shortNames,
    };
  }

  private segment(record: OmfRecord, id: number = record.byte()): Segment {
    const segment = this.segments.get(id);
    if (!segment) throw record.damaged(`there is no segment ${id}`);
    return segment;
  }

  private location(record: OmfRecord): Location {
    return { segment: this.segment(record), offset: record.word() };
  }

  private readCommon(record: OmfRecord): void {
    const id = record.byte();
    if (this.segments.has(id)) throw record.damaged(`segment ${id} cannot be a named common block`);
    this.segments.set(id, `common /${record.name()}/`);
  }

  private readContent(record: OmfRecord): void {
    const id = record.byte();
    const content = { segment: this.segment(record, id), offset: record.word(), bytes: record.rest() };
    const { segment, offset, bytes } = content;
    if (segment === 'stack' || segment === 'memory') throw record.damaged(`the ${segment} segment cannot hold bytes`);
    const size = segment === 'absolute' ? 0x10000 : (this.declared.get(id)?.size ?? 0);
    if (offset + bytes.length > size) throw record.damaged(`bytes lie beyond the end of the ${segment} segment`);
    this.contents.push(content);
  }

  private lastContent(record: OmfRecord): Content {
    const content = this.contents.at(-1);
    if (!content) throw record.damaged('a fix-up comes before any bytes');
    return content;
  }

  /** With no segment to refer to, each entry names an external. */
  private readFixups(record: OmfRecord, referred?: Segment): void {
    const { segment, offset: first, bytes } = this.lastContent(record);
    const part = PARTS[record.byte()];
    if (!part) throw record.damaged('a fix-up is of an unknown kind');
    while (record.more) {
      const target = referred ? { segment: referred } : { external: this.external(record) };
      const offset = record.word();
      const at = offset - first;
      if (at < 0 || at + (part === 'word' ? 2 : 1) > bytes.length) throw record.damaged('a fix-up misses its bytes');
      const addend = { word: bytes[at] | (bytes[at + 1] << 8), low: bytes[at], high: bytes[at] << 8 }[part];
      this.fixups.push({ segment, offset, part, target, addend });
    }
  }

  private external(record: OmfRecord): string {
    const name: string | undefined = this.externals[record.word()];
    if (!name) throw record.damaged('a fix-up refers to an external that was not declared');
    return name;
  }

  private readSymbols(record: OmfRecord, symbols: SymbolDefinition[]): void {
    const segment = this.segment(record);
    const kind = segment === 'absolute' || segment === 'memory' ? 'constant' : 'label';
    while (record.more) {
      symbols.push({ segment, offset: record.word(), name: symbolName(record), kind, position: { file: this.file } });
    }
  }

  private readLines(record: OmfRecord): void {
    const segment = this.segment(record);
    while (record.more) {
      const offset = record.word();
      this.lines.push({ segment, offset, kind: 'compiled', source: { file: this.origin, line: record.word() } });
    }
  }

  /** A statement reaches up to the next. */
  private statements(segments: readonly SegmentDeclaration[]): Statement[] {
    const end = segments.find(({ segment }) => segment === 'code')?.size ?? 0;
    const lines = this.lines.filter(({ segment, offset }) => segment === 'code' && offset < end);
    return lines
      .sort((a, b) => a.offset - b.offset)
      .map((line, index) => ({ ...line, size: (lines[index + 1]?.offset ?? end) - line.offset }))
      .filter(({ size }) => size > 0);
  }
}

/** A reserved byte follows each. */
function symbolName(record: OmfRecord): string {
  const name = record.name();
  record.byte();
  return name;
}
