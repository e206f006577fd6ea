// Numbers as every report writes them, whatever the reader's locale.

/** To one decimal place. Every command needs it, and the first use of `Intl` takes 15 ms. */
export function grouped(value: number): string {
  const rounded = (Math.sign(value) * Math.round(10 * Math.abs(value))) / 10;
  return String(Number.isInteger(value) ? value : rounded).replace(/\B(?=(\d{3})+(\.|$))/g, ',');
}

let compactFormat: Intl.NumberFormat | undefined;

/** At most five characters: `987`, `12.3K`, `4.56M`. */
export function compact(value: number): string {
  compactFormat ??= new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
  return compactFormat.format(value);
}

export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** Rounded down, so that only the whole reads as 100%. */
export function percent(part: number, whole: number): string {
  return `${whole === 0 ? 100 : Math.floor((1000 * part) / whole) / 10}%`;
}

export function hexDigits(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function formatAddress(address: number): string {
  return `${hexDigits(address, 4)}H`;
}
