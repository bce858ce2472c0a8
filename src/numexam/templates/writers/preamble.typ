#set text(font: "New Computer Modern", size: 11pt, top-edge: 0.75em, bottom-edge: -0.25em)
#set par(justify: true, leading: 0.24em, spacing: 0.7em)
#set block(spacing: 0.7em)
#set math.mat(delim: none, column-gap: 0.95em)
#show math.equation: set text(weight: 400, top-edge: "bounds", bottom-edge: "bounds")
#show math.equation.where(block: true): set par(leading: 0.7em)
#show math.equation.where(block: true): set block(spacing: 0.95em)
#show heading: set text(size: 11pt)

#let shrunk(body, room) = context {
  let width = measure(body).width
  if width > room { box(scale(room / width * 100%, reflow: true, box(width: width + 0.01pt, body))) } else { body }
}
#let fit(body) = layout(size => align(center, shrunk(body, size.width)))
#let boxed(body) = box(stroke: 0.4pt, inset: (x: 3pt), outset: (y: 3pt), $display(body)$)
#let result(body) = rect(stroke: 0.6pt, inset: 6pt, body)
#let shaded(body) = box(fill: luma(224), outset: (x: 2pt, y: 1.5pt), body)
#let typed(body) = text(font: "DejaVu Sans Mono", size: 0.83em, body)
#let list-item(body) = par(hanging-indent: 1.1em, "•" + h(0.6em) + body)
// Room to work also takes its share of what is left of the page, unless that is the last.
#let room(size) = block(height: size * 1mm, breakable: false, sticky: true) + v(size * 1fr)
#let fill-page = v(100000fr, weak: false)
#let hang(label) = place(dx: -8mm, strong(label))
#let big-heading(title, aside) = block(
  above: 1.9em, below: 0.8em, sticky: true, breakable: false, width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 3pt),
  grid(
    columns: (1fr, auto), column-gutter: 1em, align: bottom,
    heading(text(size: 12pt, par(justify: false, title))), text(size: 10pt, aside),
  ),
)
#let side-note(colour, size, body) = block(
  breakable: false, width: 100%, above: 0.9em, stroke: (left: 1.5pt + colour), inset: (left: 8pt, y: 1pt),
  { set text(size: size); set par(justify: false, spacing: 0.45em); body },
)
#let cells(rows, width, height) = curve(stroke: 0.4pt, ..for (i, count) in rows.enumerate() {
  let (top, bottom) = (i * height, (i + 1) * height)
  for j in range(count + 1) { (curve.move((j * width, top)), curve.line((j * width, bottom))) }
  for y in (top, bottom) { (curve.move((0pt, y)), curve.line((count * width, y))) }
})
#let answer-box(question, label, rows, width, height) = align(right, {
  label + h(0.6em) + box(baseline: rows.len() * height / 2 - 0.25em, cells(rows, width, height))
  box(width: 9mm, text(size: 9pt, fill: luma(90), question))
})
#let margin-line(first, share, second) = {
  set text(size: 9pt)
  set par(justify: false)
  shrunk(box(first), share * 166mm); h(1fr); second
}
#let head(owner, variant) = margin-line(owner, 0.68, shrunk(box(variant), 50mm))
#let foot(title, before, between, after) = margin-line(title, 0.8, context {
  before + str(here().page()) + between + str(counter(page).final().first()) + after
})
