// Brackets grow with a matrix only in a maths font, which many phones lack. There, borders stand in.
const SHAPES = { "(": "round", ")": "round", "[": "square", "]": "square", "|": "bar", "∣": "bar", "{": "round" };

function bracketsGrow() {
  const probe = document.createElement("div");
  probe.innerHTML = '<math><mrow><mo stretchy="true">(</mo><mspace height="50px" depth="50px"></mspace></mrow></math>';
  document.body.append(probe);
  const { height } = probe.querySelector("mo").getBoundingClientRect();
  probe.remove();
  return height > 60;
}

function drawBrackets() {
  for (const sign of document.querySelectorAll('mrow > mo[stretchy="true"]:not(.replaced)')) {
    const row = sign.parentElement;
    const side = sign === row.firstElementChild ? "opens" : "closes";
    const isAtAnEnd = sign === row.firstElementChild || sign === row.lastElementChild;
    if (!isAtAnEnd || !SHAPES[sign.textContent] || !row.querySelector("mtable, mfrac")) continue;
    row.classList.add(`${side}-${SHAPES[sign.textContent]}`);
    sign.classList.add("replaced");
  }
}

if (!bracketsGrow()) {
  drawBrackets();
  new MutationObserver(drawBrackets).observe(document.body, { childList: true, subtree: true });
}
