// The table as this tab sees it: a version from the server, and the edits made on it since.
// An edit shows at once. It is sent again with every later one until the server has taken it, so
// none is lost to an interrupted script run or to a restart.

class Draft {
  rows = [[]]; // the header is row 0
  edits = [];

  // Whether the server's table has all that was typed here.
  isTaken({ taken }) {
    return !this.edits.length || (taken.chain === this.chain && taken.count === this.edits.length);
  }

  adopt(data) {
    if (data.version !== this.version) this.base = JSON.parse(data.table);
    this.version = data.version;
    this.rows = this.base;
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

  // Puts a block of cells at a place, with as many new rows and columns as that takes.
  write(row, column, block) {
    const at = Math.min(row, this.rows.length);
    const rows = [];
    let changed = false;
    for (let index = at; index < row + block.length; index++) {
      const cells = [...(this.rows[index] ?? [])];
      (block[index - row] ?? []).forEach((text, offset) => {
        if (text === this.cell(index, column + offset)) return;
        cells[column + offset] = text;
        changed = true;
      });
      rows.push(Array.from(cells, (text) => text ?? ""));
    }
    if (changed) this.splice(at, rows.length, rows);
  }

  splice(at, remove, rows) {
    const all = [...this.rows.slice(0, at), ...rows, ...this.rows.slice(at + remove)];
    const width = rows.reduce((most, cells) => Math.max(most, cells.length), all[0].length);
    all[0] = Array.from({ length: width }, (_, column) => all[0][column] ?? "");
    this.rows = all;
    this.add({ at, remove, rows });
  }

  add(edit) {
    this.edits.push(edit);
    this.send();
  }

  send() {
    const { receiver, chain, version, edits } = this;
    const base = this.baseIsKnown ? null : this.base;
    this.post({ receiver, chain, version, base, edits: [...edits] });
  }
}
