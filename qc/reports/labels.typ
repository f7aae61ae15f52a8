#set page(paper: "a4", margin: 10mm)
#set text(font: ("Noto Sans SC", "Libertinus Serif"), size: 9pt)
#grid(
  columns: (1fr, 1fr),
  stroke: 0.3pt + luma(160),
  inset: 3mm,
  ..json(bytes(sys.inputs.report)).map(label => grid.cell(breakable: false, grid(
    columns: (40mm, 1fr),
    align: horizon,
    image(bytes(label.code), format: "svg", width: 39mm),
    stack(spacing: 2mm, text(size: 15pt, label.name), ..label.lines),
  ))),
)
