// A sheet: the selection, and what can be done to it.
//
// One text field always has the keyboard. It lies unseen on the selected cell and shows itself with
// the first letter, so no key falls into the time that an editor would need to open.

import { blockFrom, holdsTimes, startsWithHeader } from "./clipboard.js";
import { Draft } from "./draft.js";
import { listen } from "./input.js";
import { Tools } from "./tools.js";
import { element, HEADER_HEIGHT, loadTabulator, ROW_HEIGHT, View } from "./view.js";

const LOW_WINDOW = 800; // what a window has beyond this height goes to the table
const TIMES_WITHOUT_MACHINES =
  "Nothing was pasted: the block has times, but names no machines. Copy it with its header row.";

class Sheet {
  draft = new Draft();
  active = { row: 1, column: 0 };
  corner = this.active;
  marks = [];
  editing = null; // the place being edited

  constructor() {
    this.root = element("div", "fms-grid");
    this.editor = element("input", "fms-editor", { autocomplete: "off", spellcheck: false });
    this.root.append(this.editor);
    this.tools = new Tools(this);
    listen(this);
  }

  receive(data, post) {
    const isNew = data.subject !== this.data?.subject;
    this.data = data;
    this.draft.connect(data, post);
    this.root.ariaLabel = data.description;
    if (isNew) this.active = this.corner = { row: 1, column: this.firstColumn };
    this.catchUp();
    this.view ??= new View(this);
    if (isNew) this.view.reveal(this.active);
  }

  // An open cell holds the server's table back, because its rows may have moved.
  catchUp() {
    if (this.draft.isTaken(this.data)) {
      this.marks = this.data.marks;
      if (!this.editing) this.draft.adopt(this.data);
    }
    this.draw();
  }

  draw() {
    const { columns, spare, height, closed, fits } = this.data;
    const width = Math.max(this.draft.rows[0].length, columns.length) + spare.length;
    this.columns = Array.from(
      { length: width },
      (_, column) => columns[column] ?? spare[(column - columns.length) % spare.length],
    );
    const rows = this.draft.rows.length - 1;
    const needed = HEADER_HEIGHT + ROW_HEIGHT * (rows + (closed ? 0 : 2)) + 16;
    const pixels = fits ? Math.min(needed, height) : height + Math.max(0, innerHeight - LOW_WINDOW);
    const inSight = Math.floor((pixels - HEADER_HEIGHT) / ROW_HEIGHT);
    this.rowCount = closed ? rows : Math.max(rows + 1, inSight);
    this.root.style.setProperty("--height", `${pixels}px`);
    [this.active, this.corner] = [this.active, this.corner].map((place) => this.within(place));
    this.view?.draw();
  }

  get firstColumn() {
    return this.data.closed ? 1 : 0; // a matrix has its names there
  }

  get range() {
    const [top, bottom] = [this.active.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.active.column, this.corner.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  within({ row, column }) {
    return {
      row: Math.max(1, Math.min(row, this.rowCount)),
      column: Math.max(this.firstColumn, Math.min(column, this.columns.length - 1)),
    };
  }

  select(active, corner = active, shown = corner) {
    this.commit();
    this.active = this.within(active);
    this.corner = this.within(corner);
    if (shown) this.view.reveal(this.within(shown));
    if (this.view.body) this.view.paint();
  }

  focus() {
    this.editor.focus({ preventScroll: true });
  }

  placeEditor() {
    const { row, column } = this.editing ?? this.active;
    const box = this.view.boxOf({ row, column });
    const frame = this.root.getBoundingClientRect();
    const title = this.columns[column]?.title;
    this.editor.ariaLabel = `${title}, row ${row}: ${this.draft.cell(row, column)}`;
    this.root.classList.toggle("fms-scrolled-off", !box);
    this.tools.offerWayToMistakes();
    if (!box) return;
    const sizes = { x: box.x - frame.x - 1, y: box.y - frame.y - 1, w: box.width, h: box.height };
    for (const name in sizes) this.root.style.setProperty(`--${name}`, `${sizes[name]}px`);
    this.root.classList.toggle("fms-on-date", row > 0 && this.columns[column].kind === "moment");
  }

  // With `keep`, the cell's text stays and the arrow keys move within it.
  edit(keep, place = this.active) {
    this.editing = { ...place, keep };
    if (keep) this.editor.value = this.draft.cell(place.row, place.column);
    this.tools.suggest(keep && place.row ? this.columns[place.column].choices : null);
    this.root.classList.add("fms-editing");
    this.view.reveal(place);
    if (this.view.body) this.placeEditor();
  }

  commit(keepsText = true) {
    if (!this.editing) return;
    const { row, column, keep } = this.editing;
    const text = this.editor.value.trim();
    this.editing = null;
    this.editor.value = "";
    this.tools.suggest(null);
    this.root.classList.remove("fms-editing");
    const old = this.draft.cell(row, column);
    if (keepsText && !(keep && text === old)) {
      this.typedRow = row;
      if (row) this.draft.write(row, column, [[text]]);
      else this.draft.add({ action: "rename", old, new: text });
    }
    this.catchUp();
  }

  // The selection's cells, as far as the table goes.
  block(textAt = (row, column) => this.draft.cell(row, column)) {
    const { top, bottom, left, right } = this.range;
    const last = (end, start, size) => Math.max(start, Math.min(end, size - 1));
    const span = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
    const columns = span(left, last(right, left, this.draft.rows[0].length));
    const rows = span(top, last(bottom, top, this.draft.rows.length));
    return rows.map((row) => columns.map((column) => textAt(row, column)));
  }

  fill(textAt) {
    this.draft.write(this.range.top, this.range.left, this.block(textAt));
    this.draw();
  }

  clear() {
    this.fill(() => "");
  }

  fillDown() {
    const { top, bottom } = this.range;
    const source = top === bottom ? top - 1 : top;
    if (source) this.fill((_, column) => this.draft.cell(source, column));
  }

  paste(text) {
    if (!text) return;
    let block = blockFrom(text);
    const { top, left } = this.range;
    const { columns, spare, closed } = this.data;
    const [fields, names] = [[], []];
    columns.forEach(({ title, renamable }, column) => {
      (renamable || closed ? names : fields).push(title, this.draft.cell(0, column));
    });
    if (startsWithHeader(block, fields, names, left === 0)) {
      return this.draft.add({ action: "paste", block, row: top });
    }
    if (block.length === 1 && block[0].length === 1) return this.fill(() => block[0][0]);
    // Most sheets have no Primary: their times follow the tool at once.
    const primary = columns.findIndex(({ kind }) => kind === "primary");
    const skips = primary > left && holdsTimes(block, primary - left, columns[primary].choices);
    if (skips && !columns.at(-1).renamable) return this.tools.say(TIMES_WITHOUT_MACHINES);
    if (skips) block = block.map((cells) => cells.toSpliced(primary - left, 0, ""));
    const width = block.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 1);
    const room = spare.length ? this.data.mostColumns - left : columns.length - left;
    if (width > room) return this.tools.refuse(width, room, "columns");
    if (closed && top + block.length > this.draft.rows.length) {
      return this.tools.refuse(block.length, this.draft.rows.length - top, "rows");
    }
    this.draft.write(top, left, block);
    if (skips) this.tools.say("The block has no Primary, so its times begin at the first machine.");
    this.draw();
    const corner = { row: top + block.length - 1, column: left + width - 1 };
    this.select({ row: top, column: left }, corner, { row: corner.row, column: left });
  }

  insertRows() {
    const { top, bottom } = this.range;
    if (this.data.closed || top >= this.draft.rows.length) return;
    this.draft.splice(top, 0, bottom - top + 1);
    this.draw();
  }

  removeRows() {
    const { top, bottom, left } = this.range;
    if (this.data.closed) return this.clear();
    if (top < this.draft.rows.length) this.draft.splice(top, bottom - top + 1, 0);
    this.active = this.corner = { row: top, column: left };
    this.draw();
  }
}

// Sheets outlive their elements, so that a redrawn page keeps the selection and the unsent edits.
const sheets = new Map();

export default async function ({ data, parentElement, setStateValue }) {
  await loadTabulator(data.library);
  if (!sheets.has(data.id)) sheets.set(data.id, new Sheet());
  const sheet = sheets.get(data.id);
  const holder = parentElement.querySelector(".fms-grid-holder");
  if (!holder) return;
  const moved = sheet.root.parentElement !== holder;
  if (moved) holder.replaceChildren(sheet.root);
  if (moved && sheet.view?.body) sheet.view.table.redraw(true);
  sheet.receive(data, (message) => setStateValue("edits", message));
  if (moved && sheet.hasKeyboard && document.activeElement === document.body) sheet.focus();
}
