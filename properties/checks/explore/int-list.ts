/** A list of 32-bit integers in a typed array, which takes four bytes for each and which the garbage collector does not scan. */
export class IntList {
  items: Int32Array = new Int32Array(256);
  length: number = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const full = this.items;
      this.items = new Int32Array(Math.ceil(this.length * 1.5));
      this.items.set(full);
    }
    this.items[this.length++] = item;
  }
}
