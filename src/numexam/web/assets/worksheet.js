// One exercise on a page: keeping its answers, checking them, and revealing its solution.
import { keep, recall, recordMark } from "./memory.js";
import { announce, request, rounded, say, sum } from "./page.js";
import { Part } from "./part.js";

export class Worksheet {
  #hiddenSteps = [];
  #stepCount = 0;
  #checks = 0;
  mayCheck = true;
  onChange = () => {};

  constructor(element) {
    this.element = element;
    this.path = element.dataset.path;
    this.parts = [...element.querySelectorAll(".part")].map((part) => new Part(part, this.path));
    const typed = recall("answers", this.path);
    for (const part of this.parts) {
      if (Array.isArray(typed[part.id])) part.values = typed[part.id];
      part.refresh();
      part.element.addEventListener("input", () => this.#edited(part));
      part.element.addEventListener("entered", () => this.mayCheck && this.#checkAloud([part]));
      part.element.querySelector(".check").addEventListener("click", () => this.#checkAloud([part]));
    }
    this.#find(".check-all").addEventListener("click", () => this.#checkAloud(this.parts));
    this.#find(".next").addEventListener("click", () => this.#showSteps(1));
    this.#find(".rest").addEventListener("click", () => this.#showSteps(Infinity));
    this.#find(".reveal").addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#openSolution();
    });
  }

  get points() {
    return sum(this.parts.map((part) => part.mark?.points ?? 0));
  }

  get maxPoints() {
    return sum(this.parts.map((part) => Number(part.element.dataset.points)));
  }

  // Every answer is sent, as a part's mark may follow from the earlier ones. Gives whether it was marked.
  async check(wanted, { blanksCount = false } = {}) {
    const turn = ++this.#checks;
    const answers = Object.fromEntries(this.parts.map((part) => [part.id, part.answer]));
    const reply = await this.#ask(`${this.path}/check`, answers);
    if (!reply) return false;
    for (const part of this.parts) {
      const isAsked = wanted.includes(part) || (part.mark && turn === this.#checks);
      if (!isAsked || part.answer !== answers[part.id]) continue;
      const mark = reply.parts[part.id];
      part.showMark(mark);
      if (mark.status !== "unreadable" && (mark.status !== "blank" || blanksCount)) this.#record(part, mark.points);
    }
    this.#showTotal();
    return true;
  }

  async #checkAloud(wanted) {
    if (!(await this.check(wanted))) return;
    const spoken = wanted.map((part) => `${say("part", part)} ${part.verdict.innerText}`);
    announce([...spoken, this.#find(".total").textContent].join(" "));
  }

  #edited(part) {
    keep("answers", this.path, { [part.id]: part.values });
    part.refresh();
    // A later mark that rests on this answer no longer holds.
    for (const later of this.parts.slice(this.parts.indexOf(part))) {
      if (later === part || later.mark?.status !== "correct") later.showMark(null);
    }
    this.#showTotal();
  }

  #record(part, points) {
    recordMark(this.element.dataset.kind, this.path, part.id, points, Number(part.element.dataset.points));
  }

  #showTotal() {
    const total = say("total", { points: rounded(this.points), max: rounded(this.maxPoints) });
    this.#find(".total").textContent = this.parts.every((part) => part.mark) ? total : "";
    this.onChange();
  }

  async #openSolution() {
    const page = await this.#ask(`${this.path}/solution`);
    if (!page || this.#stepCount) return;
    this.#hiddenSteps = [...new DOMParser().parseFromString(page, "text/html").querySelectorAll(".step")];
    this.#stepCount = this.#hiddenSteps.length;
    this.#find(".solution").hidden = false;
    this.#find(".reveal").hidden = true;
    this.#showSteps(1);
  }

  #showSteps(count) {
    const steps = this.#hiddenSteps.splice(0, count);
    this.#find(".steps").append(...steps);
    for (const part of this.parts) {
      if (steps.some((step) => step.dataset.solves === part.id)) this.#record(part, 0);
    }
    const shown = this.#stepCount - this.#hiddenSteps.length;
    this.#find(".count").textContent = say("step", { step: shown, steps: this.#stepCount });
    this.#find(".next").hidden = this.#find(".rest").hidden = !this.#hiddenSteps.length;
    this.#find(".stepper .another").hidden = this.#hiddenSteps.length > 0;
    steps[0].focus({ preventScroll: true });
    steps[0].scrollIntoView({ block: "start" });
  }

  async #ask(path, answers) {
    const trouble = this.#find(".trouble");
    trouble.textContent = "";
    try {
      return await request(path, answers);
    } catch (error) {
      trouble.textContent = error.message;
      trouble.scrollIntoView({ block: "nearest" });
      return null;
    }
  }

  #find(selector) {
    return this.element.querySelector(selector);
  }
}
