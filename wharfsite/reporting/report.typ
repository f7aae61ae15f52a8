#let report = json(bytes(sys.inputs.report))
#set document(title: report.title)
#set text(font: ("Noto Sans SC", "Libertinus Serif"), size: 9pt)
#set page(paper: "a4", flipped: report.wide, margin: (x: 16mm, y: 18mm), footer: context {
  set text(size: 7.5pt, fill: luma(90))
  report.title + " · " + report.footer
  h(1fr)
  counter(page).display("1 / 1", both: true)
  if report.seal != "" { linebreak(); report.seal }
})
#show heading: set block(above: 1.4em, below: 0.7em)

#let signed(names) = if names.len() > 0 {
  block(above: 3em, breakable: false, grid(
    columns: (1fr,) * names.len(),
    gutter: 1.2em,
    ..names.map(name => { name + " "; box(width: 1fr, line(length: 100%, stroke: 0.4pt)) }),
  ))
}

#align(center, text(size: 15pt, report.title))
#align(center, report.subtitle)

#for section in report.sections {
  if section.new_page { pagebreak(weak: true) }
  heading(level: 2, text(size: 11pt, section.title))
  if section.facts.len() > 0 {
    set text(size: 8pt)
    table(
      columns: (auto, 1fr) * (if section.facts.len() > 24 { 3 } else { 2 }),
      stroke: 0.3pt + luma(140),
      inset: (x: 4pt, y: 3.5pt),
      fill: (column, row) => if calc.even(column) { luma(235) },
      ..section.facts,
    )
  }
  for line in section.lines { block(above: 0.7em, below: 0.7em, sticky: section.drawing != "", line) }
  if section.drawing != "" { align(center, image(bytes(section.drawing), format: "svg", width: if "drawing chart" in section.drawing { 7.4cm } else if report.wide { 100% } else { 85% })) }
  if section.cells.len() > 0 {
    set text(size: 7.5pt)
    table(
      columns: section.headings.len(),
      align: (column, row) => horizon + if section.numeric.at(column) { right } else { left },
      stroke: 0.3pt + luma(140),
      inset: (x: 4pt, y: 3.5pt),
      fill: (column, row) => if row == 0 { luma(235) },
      table.header(..section.headings),
      ..section.cells,
    )
  }
  signed(section.signatures)
}

#signed(report.signatures)
