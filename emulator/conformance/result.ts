export interface FileResult {
  readonly file: string;
  readonly kind: 'vectors' | 'exerciser';
  /** Vectors; or an exerciser's lines that give a verdict, and one more if it did not end. */
  readonly cases: number;
  readonly failed: number;
  /** What went wrong, for the first few that failed. */
  readonly failures: readonly string[];
  readonly instructions: number;
  readonly seconds: number;
  /** What an exerciser printed. */
  readonly output?: string;
}

/** A file's result, before it is named and timed. */
export type Findings = Omit<FileResult, 'file' | 'seconds'>;

/** The numbers are the sums over the files. */
export interface CpuCheckResult extends Pick<FileResult, 'cases' | 'failed' | 'instructions' | 'seconds'> {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly files: readonly FileResult[];
}
