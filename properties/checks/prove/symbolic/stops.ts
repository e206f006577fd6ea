// The ways in which symbolic execution gives up. None is ever taken for a result.

/** The code did something with a symbolic number that the engine cannot do exactly. */
export class Unsupported extends Error {
  override readonly name: string = 'Unsupported';

  constructor(what: string) {
    super(`the proof cannot go on, as it does not support ${what}`);
  }
}

/** The work has outgrown a limit. The message completes "It stopped because". */
export class Exhausted extends Error {
  override readonly name: string = 'Exhausted';
}

export class TooManyNodes extends Exhausted {
  constructor() {
    super('its decision diagrams outgrew the memory set aside for them');
  }
}
