// The table as this tab sees it: a version from the server, and the edits made on it since.
// An edit shows at once. It is sent again with every later one until the server has taken it, so
// none is lost to an interrupted script run or to a restart.

export class Draft {
  rows = [[]]; // the header is row 0
  edits = [];

  // Whether the server's table has all that was typed here.
  isTaken({ taken }) {
    return !this.edits.length || (taken.chain === this.chain && taken.count === this.edits.length);
  }

  adopt(data) {
    if (data.version !== this.version || this.edits.length) this.rows = JSON.parse(data.table);
    this.version = data.version;
    this.base = data.table;
    this.edits = [];
    this.chain = Math.random().toString(36).slice(2);
    this.baseIsKnown = true;
  }

  // A new receiver does not know the version that the edits were made on.
  connect({ receiver }, post) {
    this.post = post;
    if (receiver === this.receiver) return;
    this.receiver = receiver;
    this.baseIsKnown = false;
    if (this.edits.length) this.send();
  }

  cell(row, column) {
    return this.rows[row]?.[column] ?? "";
  }

  get lastRow() {
    return this.rows.findLastIndex((cells) => cells.some(Boolean));
  }

  // After Undo and the like, only the server knows what the cells hold.
  get isBehind() {
    return this.edits.some((edit) => edit.action);
  }

  // Puts a block of cells at a place, with as many new rows and columns as that takes.
  write(top, left, block) {
    const { isBehind } = this;
    const changes = ([row, column, text]) =>
      text !== this.cell(row, column) || (isBehind && column < this.rows[0].length);
    const cells = block
      .flatMap((texts, down) => texts.map((text, across) => [top + down, left + across, text]))
      .filter(changes);
    if (!cells.length) return;
    for (const [row, column, text] of cells) {
      while (this.rows.length <= row) this.rows.push([]);
      for (const line of [this.rows[0], this.rows[row]]) {
        while (line.length <= column) line.push("");
      }
      this.rows[row][column] = text;
    }
    this.add({ cells });
  }

  splice(at, remove, insert) {
    const blanks = Array.from({ length: insert }, () => []);
    this.rows = [...this.rows.slice(0, at), ...blanks, ...this.rows.slice(at + remove)];
    this.add({ at, remove, insert });
  }

  add(edit) {
    this.edits.push(edit);
    this.send();
  }

  send() {
    const { receiver, chain, version, edits } = this;
    const base = this.baseIsKnown ? null : JSON.parse(this.base);
    this.post({ receiver, chain, version, base, edits: [...edits] });
  }
}
