import type { SerbusResult } from '../../properties/checks/nice/result.js';
import { formatRun } from '../checks/run/text.js';
import { counted, grouped } from './numbers.js';

export function formatSerbus({ ok, seconds, frames, lost, corrupted, repeated, stations }: SerbusResult): string {
  const noise = `${grouped(lost)} lost, ${grouped(corrupted)} corrupted, ${grouped(repeated)} repeated`;
  const problems = stations.flatMap(({ run }, station) => (run.ok ? [] : [`Station ${station}: ${formatRun(run)}`]));
  return [
    `${counted(stations.length, 'board')} sent ${counted(frames, 'frame')} in ${seconds.toFixed(3)} s: ${noise}.`,
    ...(ok ? ["PASS: every board's calls and interrupts agree with the model of the nucleus."] : problems),
  ].join('\n');
}
