// One part of an exercise: its fields, how they are being read, and its verdict.
import { request } from "./page.js";

const PAUSE_TO_READ = 150;
const PAUSE_TO_COMPLAIN = 1100; // half-typed text is often unreadable, and that is no news
const WIDEST_CELL = 20; // characters

export class Part {
  #timer;
  #edits = 0;
  mark = null;

  constructor(element, path) {
    this.element = element;
    this.path = path;
    this.id = element.dataset.part;
    this.letter = element.dataset.letter;
    this.shape = element.querySelector(".nx-answer").dataset.shape;
    this.rows = [...element.querySelectorAll(".nx-fields")].map((row) => [...row.children]);
    this.fields = this.rows.flat();
    this.reading = element.querySelector(".reading");
    this.verdict = element.querySelector(".verdict");
    for (const field of this.fields) {
      field.setAttribute("aria-describedby", `${this.reading.id} ${this.verdict.id}`);
      field.enterKeyHint = field === this.fields.at(-1) ? "done" : "next";
    }
    element.addEventListener("keydown", (event) => this.#move(event));
  }

  get values() {
    return this.fields.map((field) => field.value);
  }

  set values(values) {
    this.fields.forEach((field, index) => (field.value = values[index] ?? ""));
  }

  get answer() {
    const rows = this.rows.map((row) => row.map((field) => field.value.trim()));
    const cells = rows.flat();
    const isAllInFirst = !cells.slice(1).some(Boolean) && /^(\[|$)/.test(cells[0]);
    if (this.shape === "free" || isAllInFirst) return cells[0];
    const separator = cells.some((cell) => cell.includes(",")) ? "; " : ", ";
    const list = (entries) => `[${entries.map((entry) => entry || "?").join(separator)}]`;
    return this.shape === "rows" ? list(rows.map(list)) : list(cells);
  }

  // Widens the cells for what they hold, and soon shows how it is being read.
  refresh() {
    const longest = Math.max(...this.values.map((value) => value.length));
    this.element.style.setProperty("--longest", Math.min(longest, WIDEST_CELL));
    const edit = ++this.#edits;
    clearTimeout(this.#timer);
    if (!this.answer) this.reading.hidden = true;
    else this.#timer = setTimeout(() => this.#read(edit), PAUSE_TO_READ);
  }

  async #read(edit) {
    const reply = await request(`${this.path}/read`, { [this.id]: this.answer }).catch(() => null);
    if (edit !== this.#edits) return;
    const { readable, html } = reply?.parts[this.id] ?? {};
    const show = () => {
      this.reading.className = readable ? "reading" : "reading unreadable";
      this.reading.lastElementChild.innerHTML = html ?? "";
      this.reading.hidden = !html;
    };
    this.reading.classList.add("stale");
    this.#timer = setTimeout(show, readable ? 0 : PAUSE_TO_COMPLAIN);
  }

  // null takes the verdict away.
  showMark(mark) {
    this.mark = mark;
    this.verdict.hidden = !mark;
    this.verdict.innerHTML = mark?.html ?? "";
    this.element.dataset.status = mark?.status ?? "";
    const ofCells = mark?.entries.length === this.fields.length ? mark.entries : null;
    const ofAll = this.fields.length === 1 || mark?.status === "correct" ? mark?.status : "";
    this.fields.forEach((field, index) => {
      field.dataset.status = ofCells?.[index] ?? ofAll ?? "";
      field.setAttribute("aria-invalid", ["wrong", "unreadable"].includes(field.dataset.status));
    });
  }

  #move(event) {
    const row = this.rows.findIndex((fields) => fields.includes(event.target));
    if (row < 0 || event.isComposing) return;
    const column = this.rows[row].indexOf(event.target);
    const target = {
      ArrowUp: this.rows[row - 1]?.[column],
      ArrowDown: this.rows[row + 1]?.[column],
      Enter: this.fields[this.fields.indexOf(event.target) + 1],
    }[event.key];
    if (target) {
      event.preventDefault();
      target.focus();
      target.select();
    } else if (event.key === "Enter") {
      this.element.dispatchEvent(new Event("entered"));
    }
  }
}
