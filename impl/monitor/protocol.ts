// The bytes on the service line, as docs/internals/monitor-protocol.md lays them down. asm/line.asm is the other side.

interface Command {
  readonly code: number;
  /** How many bytes of arguments it has. The first two are an address or a task's number, and the reply repeats them. */
  readonly takes: number;
  /** How many bytes of data its reply has. */
  readonly gives: number;
  /** Whether it changes the target, and so ends in check bytes. */
  readonly changes: boolean;
}

export type CommandName = 'status' | 'read' | 'task' | 'registers' | 'writeByte' | 'writeWord' | 'suspend' | 'resume';

export const COMMANDS: Readonly<Record<CommandName, Command>> = {
  status: { code: 0xf1, takes: 0, gives: 7, changes: false },
  read: { code: 0xf2, takes: 2, gives: 12, changes: false },
  task: { code: 0xf3, takes: 1, gives: 12, changes: false },
  registers: { code: 0xf4, takes: 1, gives: 12, changes: false },
  writeByte: { code: 0xf5, takes: 3, gives: 1, changes: true },
  writeWord: { code: 0xf6, takes: 4, gives: 1, changes: true },
  suspend: { code: 0xf7, takes: 2, gives: 1, changes: true },
  resume: { code: 0xf8, takes: 2, gives: 1, changes: true },
};

export interface Request {
  readonly command: CommandName;
  /** An address, or a task's number. */
  readonly subject: number;
  readonly value?: number;
}

export interface Reply extends Omit<Request, 'value'> {
  /** False if the nucleus was in the middle of a call or a tick, so that its tables may be half changed. */
  readonly atRest: boolean;
  readonly data: Buffer;
}

const ESCAPE: number = 0xf0;
const REPLY_MARK: number = 0xfe;
const HEAD_BYTES: number = 5;
const CHECK_BYTES: number = 2;
const NAMES: ReadonlyMap<number, CommandName> = new Map(
  Object.entries(COMMANDS).map(([name, { code }]): [number, CommandName] => [code, name as CommandName]),
);

export function encodeRequest({ command, subject, value = 0 }: Request): number[] {
  const { code, takes, changes } = COMMANDS[command];
  const body = [subject & 0xff, subject >> 8, value & 0xff, value >> 8].slice(0, takes);
  if (changes) {
    const [first, second] = sums([code, ...body]);
    body.push(-(first + second) & 0xff, second);
  }
  return [code, ...body.flatMap((byte: number): number[] => (byte < ESCAPE ? [byte] : [ESCAPE, byte - ESCAPE]))];
}

/** Fletcher's, modulo 256. */
function sums(bytes: readonly number[]): [number, number] {
  let [first, second] = [0, 0];
  for (const byte of bytes) {
    first = (first + byte) & 0xff;
    second = (second + first) & 0xff;
  }
  return [first, second];
}

/** Parts the monitor's replies from what the program prints. A reply is sent in one piece; all else is the program's. */
export class ReplyFilter {
  /** May be the start of a reply. */
  private readonly held: number[] = [];

  constructor(
    private readonly onReply: (reply: Reply) => void,
    private readonly onOutput: (byte: number) => void,
  ) {}

  push(byte: number): void {
    this.held.push(byte);
    while (this.held.length > 0) {
      const found = replyAt(this.held);
      if (found === 'incomplete') return;
      if (found === 'none') this.onOutput(this.held.shift() as number);
      else {
        this.held.splice(0, HEAD_BYTES + found.data.length + CHECK_BYTES);
        this.onReply(found);
      }
    }
  }
}

function replyAt(bytes: readonly number[]): Reply | 'incomplete' | 'none' {
  const [mark, atRest, code, low, high] = bytes;
  if (mark !== REPLY_MARK || atRest > 1) return 'none';
  if (code === undefined) return 'incomplete';
  const command = NAMES.get(code);
  if (command === undefined) return 'none';
  const end = HEAD_BYTES + COMMANDS[command].gives;
  if (bytes.length < end + CHECK_BYTES) return 'incomplete';
  if (sums(bytes.slice(0, end + CHECK_BYTES)).some((sum: number): boolean => sum !== 0)) return 'none';
  return { command, subject: low | (high << 8), atRest: atRest === 1, data: Buffer.from(bytes.slice(HEAD_BYTES, end)) };
}
