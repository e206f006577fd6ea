// Messages end up in CI logs, and an error may quote any word of the command line.

const HIDDEN: string = '***';
/** What precedes the last `@` of an address, as a password may hold any character. */
const IN_ADDRESS: RegExp = /(?<=:\/\/)\S+(?=@)|(?<=[?&]password=)[^\s&']+/gi;
/** In one whole argument the password may also hold spaces, and the scheme may be mistyped or left out. */
const IN_ARGUMENT: RegExp = /^(?:[^:]*:\/+)?[^:]*:(.+)@[^@]*$/s;

export function withoutPasswords(text: string, args: readonly string[] = []): string {
  const known = args.flatMap((arg: string) => IN_ARGUMENT.exec(arg)?.[1] ?? []);
  const hide = (hidden: string, password: string): string =>
    hidden.replaceAll(`${password}@`, `${HIDDEN}@`).replaceAll(`'${password}'`, `'${HIDDEN}'`);
  return known.reduce(hide, text).replace(IN_ADDRESS, HIDDEN);
}
