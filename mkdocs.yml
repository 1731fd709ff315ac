site_name: ccnlp
strict: true
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Get started: [index.md, install.md]
  - Solve a model:
      [cli.md, python.md, idaes.md, scipy.md, again.md, ampl.md, complementarity.md, interior.md,
       socp.md, batch.md]
  - Understand a result: [verdicts.md, roots.md, troubleshooting.md]
  - Reference: [reference.md, formats.md, changes.md]
  - Methods: [methods.md, architecture.md]
  - Benchmarks: [benchmarks.md, experiments.md]
