// Starts a shell command so that nothing it starts can outlive us.
//
// Signal handlers would not do: worker threads get no signals, and nobody gets SIGKILL. So the command runs in a
// session of its own beside a watchdog that reads from a pipe, the lifeline. However our end of it comes to be closed,
// the watchdog wakes and kills the session.

import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';

// `pkill -s` also reaches what has left the process group, as `timeout` does; `kill` serves where there is no pkill.
const WATCHDOG: string = '(read -r _ <&3; pkill -KILL -s $$; kill -KILL -$$) </dev/null >/dev/null 2>&1';
const WINDOWS: boolean = process.platform === 'win32';

export function spawnTree(command: string): ChildProcessWithoutNullStreams {
  if (WINDOWS) return spawn(command, { shell: true, windowsHide: true });
  const script = `( ${WATCHDOG} & ); exec /bin/sh -c "$1" 3<&-`;
  return spawn('/bin/sh', ['-c', script, 'sh', command], { detached: true, stdio: ['pipe', 'pipe', 'pipe', 'pipe'] });
}

export function killTree(child: ChildProcessWithoutNullStreams): void {
  if (WINDOWS) spawn('taskkill', ['/pid', String(child.pid), '/t', '/f'], { stdio: 'ignore' });
  else child.stdio[3]?.destroy();
}
