// What the keys, the mouse and the clipboard do to a sheet.

import { textFrom } from "./clipboard.js";
import { ROW_HEIGHT } from "./view.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const DRAG_SCROLL_MS = 40;

export function listen(sheet) {
  const { root, editor } = sheet;
  editor.addEventListener("keydown", (event) => {
    if (event.isComposing || !onKey(sheet, event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
  editor.addEventListener("input", () => sheet.editing || sheet.edit(false));
  editor.addEventListener("focus", () => (sheet.hasKeyboard = true));
  // A redraw that moves the sheet also takes the focus away, and that must not end the edit.
  editor.addEventListener("blur", () => setTimeout(() => root.isConnected && onBlur(sheet)));
  for (const name of ["copy", "cut", "paste"]) {
    editor.addEventListener(name, (event) => onClipboard(sheet, event));
  }
  root.addEventListener("mousedown", (event) => onMouseDown(sheet, event));
  root.addEventListener("dblclick", (event) => {
    const place = sheet.view.placeOf(event.target);
    if (!place || place.column < sheet.firstColumn) return;
    if (place.row || sheet.columns[place.column].renamable) sheet.edit(true, place);
  });
  // Before any click elsewhere, so that the edit reaches the server ahead of a Run.
  const leave = ({ target }) => {
    if (root.contains(target)) return;
    sheet.hasKeyboard = false;
    sheet.commit();
  };
  document.addEventListener("pointerdown", leave, true);
  document.addEventListener("focusin", leave, true);
  let wasHidden = false;
  new ResizeObserver(() => {
    sheet.draw();
    // Tabulator lays a table out anew when it comes back into sight, and loses its place.
    if (wasHidden && root.clientWidth) requestAnimationFrame(() => sheet.view.reveal(sheet.active));
    wasHidden = !root.clientWidth;
  }).observe(root);
}

function onBlur(sheet) {
  if (document.activeElement !== sheet.editor) sheet.commit();
}

function onClipboard(sheet, event) {
  const text = event.clipboardData.getData("text/plain");
  const isBlock = event.type === "paste" && /[\t\n]/.test(text.trim());
  if (sheet.editing && !isBlock) return;
  event.preventDefault();
  sheet.commit(false);
  if (event.type === "paste") return sheet.paste(text);
  event.clipboardData.setData("text/plain", textFrom(sheet.block()));
  if (event.type === "cut") sheet.clear();
}

// Whether the key was the sheet's. All others go into the text field.
function onKey(sheet, event) {
  const { key, shiftKey } = event;
  const command = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (key === "Enter" || key === "Tab") return moveOn(sheet, key, shiftKey ? -1 : 1);
  if (sheet.editing) {
    if (key === "Escape") sheet.commit(false);
    if (sheet.editing?.keep || !(key in STEPS)) return key === "Escape";
  }
  if (key === "ArrowDown" && event.altKey) {
    sheet.tools.offerChoices();
    return true;
  }
  const target = destination(sheet, shiftKey ? sheet.corner : sheet.active, key, command);
  if (target) {
    sheet.rowBegan = undefined;
    sheet.select(shiftKey ? sheet.active : target, target);
    return true;
  }
  const action = (command ? COMMANDS : KEYS)[key.length === 1 ? key.toLowerCase() : key];
  if (key === " " && shiftKey) selectRows(sheet, sheet.active.row, sheet.corner.row);
  else if (action) action(sheet, shiftKey);
  else return false;
  return true;
}

const KEYS = {
  F2: (sheet) => sheet.edit(true),
  F8: (sheet) => sheet.tools.nextMistake(),
  Backspace: (sheet) => sheet.clear(),
  Delete: (sheet) => {
    const { left, right } = sheet.range;
    if (left === 0 && right === sheet.columns.length - 1) sheet.removeRows();
    else sheet.clear();
  },
  Escape: (sheet) => sheet.editor.blur(),
};

const COMMANDS = {
  a: (sheet) => selectRows(sheet, 1, sheet.draft.lastRow),
  d: (sheet) => sheet.fillDown(),
  f: (sheet) => sheet.tools.openSearch(),
  y: (sheet) => sheet.draft.add({ action: "redo" }),
  z: (sheet, shift) => sheet.draft.add({ action: shift ? "redo" : "undo" }),
  "+": (sheet) => sheet.insertRows(),
  "=": (sheet) => sheet.insertRows(),
  "-": (sheet) => sheet.removeRows(),
};

// Enter after a run of Tabs goes back to the column where that run began. Tab leaves the sheet at
// the end of its last row, unless that was just typed and another may follow.
function moveOn(sheet, key, step) {
  const { row, column } = sheet.active;
  const began = sheet.rowBegan ?? column;
  sheet.commit();
  const wraps = column === (step > 0 ? sheet.columns.length - 1 : sheet.firstColumn);
  sheet.rowBegan = key === "Tab" && !wraps ? began : undefined;
  const isLast = row === sheet.rowCount || (row >= sheet.draft.lastRow && row !== sheet.typedRow);
  if (key === "Enter") sheet.select({ row: row + step, column: began });
  else if (!wraps) sheet.select({ row, column: column + step });
  else if (step > 0 ? isLast : row === 1) return false;
  else sheet.select({ row: row + step, column: step > 0 ? 0 : Infinity });
  return true;
}

function destination(sheet, { row, column }, key, far) {
  const last = { row: sheet.draft.lastRow, column: sheet.data.columns.length - 1 };
  const page = Math.floor(sheet.root.clientHeight / ROW_HEIGHT) - 2;
  if (key in STEPS) {
    const [down, right] = STEPS[key];
    const step = (from, by, end) => (far && by ? (by > 0 ? Math.max(end, from) : 0) : from + by);
    sheet.commit(); // which may add the row below
    return { row: step(row, down, last.row), column: step(column, right, last.column) };
  }
  return {
    Home: { row: far ? 1 : row, column: 0 },
    End: { row: far ? last.row : row, column: last.column },
    PageUp: { row: row - page, column },
    PageDown: { row: row + page, column },
  }[key];
}

function selectRows(sheet, from, to) {
  sheet.select({ row: from, column: 0 }, { row: to, column: Infinity }, null);
}

function onMouseDown(sheet, event) {
  const place = sheet.view.placeOf(event.target);
  if (!place) {
    if (event.target === sheet.view.holder) setTimeout(() => sheet.focus()); // the scroll bars
    return;
  }
  event.preventDefault();
  sheet.focus();
  sheet.rowBegan = undefined;
  const { top, bottom, left, right } = sheet.range;
  const inRows = top <= place.row && place.row <= bottom;
  const inColumns = place.column < 0 || (left <= place.column && place.column <= right);
  if (event.button === 2 && inRows && inColumns) return;
  const from = event.shiftKey ? sheet.active : place;
  const reach = (to) => {
    const last = sheet.draft.lastRow;
    if (place.column < 0) selectRows(sheet, from.row, place.row ? to.row : last);
    else if (!place.row) sheet.select({ ...from, row: 1 }, { ...to, row: last }, null);
    else sheet.select(from, to);
  };
  reach(place);
  if (event.button === 0) drag(sheet, reach);
}

function drag(sheet, reach) {
  const { view } = sheet;
  let pointer;
  const follow = (event = pointer) => {
    pointer = event;
    if (!pointer) return;
    const { top, bottom, left, right } = view.windowFor(0);
    const x = Math.max(left + 2, Math.min(pointer.clientX, right - 2));
    const y = Math.max(top + 2, Math.min(pointer.clientY, bottom - 2));
    view.holder.scrollBy(pointer.clientX - x, pointer.clientY - y);
    const place = view.placeOf(document.elementFromPoint(x, y));
    if (place) reach(place);
  };
  const timer = setInterval(follow, DRAG_SCROLL_MS);
  const dragging = new AbortController();
  const { signal } = dragging;
  signal.onabort = () => clearInterval(timer);
  addEventListener("mousemove", follow, { signal });
  addEventListener("mouseup", () => dragging.abort(), { signal });
}
