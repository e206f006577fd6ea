// Reads the objects and libraries that Intel's compiler, assembler, linker and librarian write.

import type { ObjectModule } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import { ModuleReader } from './module-reader.js';
import { OmfRecord, RECORD } from './records.js';

export interface ObjectFile {
  readonly isLibrary: boolean;
  readonly modules: readonly ObjectModule[];
}

/** These only index what the modules say themselves. */
const LIBRARY_RECORDS: ReadonlySet<number> = new Set([
  RECORD.libraryHeader,
  RECORD.libraryNames,
  RECORD.libraryLocations,
  RECORD.libraryDictionary,
]);

/** Padding after the end record is ignored. `file` is for messages and the line map. */
export function readObjectFile(bytes: Uint8Array, file: string): ObjectFile {
  const isLibrary = bytes[0] === RECORD.libraryHeader;
  if (!isLibrary && bytes[0] !== RECORD.header) {
    const reason = 'at byte 0, there is no header of an OMF-80 object or library';
    throw new SourceError(reason, "Give a file that Intel's 8080/8085 compiler, assembler or librarian wrote.", {
      file,
    });
  }
  const modules: ObjectModule[] = [];
  let open: ModuleReader | undefined;
  for (let record = new OmfRecord(bytes, 0, file); ; record = new OmfRecord(bytes, record.end, file)) {
    if (open && record.type === RECORD.moduleEnd) {
      modules.push(open.finish(record));
      open = undefined;
    } else if (open) open.read(record);
    else if (record.type === RECORD.header) open = new ModuleReader(record, file, isLibrary);
    else if (record.type === RECORD.fileEnd) return { isLibrary, modules };
    else if (!isLibrary || !LIBRARY_RECORDS.has(record.type)) throw record.misplaced();
  }
}
