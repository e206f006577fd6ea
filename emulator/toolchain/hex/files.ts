import { extname } from 'node:path';
import { decodeText } from '../text/decode.js';
import { readBytes } from '../text/files.js';
import { type HexImage, parseHex } from './hex.js';

export function loadHex(file: string): HexImage {
  return parseHex(decodeText(readBytes(file)), file);
}

/** The file that belongs with an image: `relay.map` for `relay.hex` and `.map`. */
export function fileBeside(hexFile: string, extension: string): string {
  return hexFile.slice(0, hexFile.length - extname(hexFile).length) + extension;
}
