import { assemble } from '../toolchain/assembler/assemble.js';
import { link } from '../toolchain/linker/link.js';
import { memoryReader } from '../toolchain/text/files.js';
import { Cpu, NO_PORTS, type Ports } from './cpu.js';

/** 64 KB of zeros with the program in them. `|` also ends a line. */
export function assembled(source: string): Uint8Array {
  const read = memoryReader({ 'test.asm': `${source.replaceAll('|', '\n ')}\n END\n` });
  const { memory, lines } = link([assemble('test.asm', read)], {});
  const filled = new Uint8Array(memory.length);
  for (const { address, size } of lines) filled.set(memory.subarray(address, address + size), address);
  return filled;
}

/** A CPU about to run the program at address 0, with its stack below 9000H. */
export function cpuWith(source: string, ports: Ports = NO_PORTS): Cpu {
  const cpu = new Cpu(ports);
  cpu.memory.set(assembled(source));
  cpu.sp = 0x9000;
  return cpu;
}

export function step(cpu: Cpu, count: number = 1): ReturnType<Cpu['run']> {
  return cpu.run(Number.POSITIVE_INFINITY, count);
}
