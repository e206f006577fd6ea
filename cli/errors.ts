/** The text for anything a command throws. Set TERMES_DEBUG to see where it came from. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (process.env.TERMES_DEBUG ? error.stack : undefined) ?? error.message;
}
