# `mkdocs serve` shows the manual, and `mkdocs build --strict` writes it to site/.
site_name: Intenta
site_description: A rehabilitation game driven by motor imagery and low-cost EEG

theme:
  name: material
  font: false # a clinic may have no internet
  palette:
    primary: teal
  features: [navigation.sections, navigation.top, content.code.copy, search.highlight]

hooks: [tools/manual.py]

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            allow_inspection: false # so that a build needs none of Intenta's dependencies
            docstring_style: numpy
            docstring_section_style: list
            members_order: source
            merge_init_into_class: true
            show_root_heading: true
            show_signature_annotations: true
            separate_signature: true
            show_if_no_docstring: true
            show_source: false
            show_symbol_type_heading: true
            filters: ["!^_"]

markdown_extensions:
  - pymdownx.superfences
  - pymdownx.highlight
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}} # as on GitHub

validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn

nav:
  - index.md
  - For therapists:
      - install.md
      - therapist.md
      - terapeuta.md
      - headsets.md
      - games.md
      - controls.md
      - levels.md
      - report.md
      - stored-data.md
      - vr.md
  - For researchers:
      - research.md
      - commands.md
      - files.md
      - evaluation.md
      - learning.md
      - decoders.md
      - outputs.md
      - references.md
      - Python reference:
          - reference/index.md
          - reference/recordings.md
          - reference/decoding.md
          - reference/analysis.md
          - reference/devices.md
  - For developers:
      - architecture.md
      - extending.md
      - building.md
      - performance.md
