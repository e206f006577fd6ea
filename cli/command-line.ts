/** A command that the user can paste into a shell. Their own text stays one word of it. */
export function termesCommand(args: readonly string[]): string {
  return [launcher(), ...args.map(shellWord)].join(' ');
}

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** In a clone or as a dependency, `termes` is on no PATH but that of npm. */
function launcher(): string {
  if (process.env.npm_package_name === 'termes-verify' && process.env.npm_lifecycle_event !== 'npx')
    return 'npm run termes --';
  return process.env.npm_command === undefined ? 'termes' : 'npx termes';
}
