title: epilib
author: the epilib developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", _build, node_modules]

# The site shows the stored outputs. `make reproduce` computes them again.
execute:
  execute_notebooks: "off"

bibtex_bibfiles: [book/references.bib]

# The one setting for the Binder and source links, such as https://github.com/OWNER/NAME.
# Left empty, it is taken from the git remote; with no remote either, there are no such links.
repository:
  url: ""
  branch: main

html:
  extra_footer: >-
    <p>For teaching and research, not for clinical use. Text and figures CC BY 4.0, code MIT.</p>

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  local_extensions:
    api: book/_ext
    citations: book/_ext
    explorers: book/_ext
    links: book/_ext
    markup: book/_ext
    offline: book/_ext
    reading: book/_ext
    speed: book/_ext
    stored_outputs: book/_ext
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css, scoreboard.css]
    html_js_files: [filter.js, reading.js]
    html_favicon: book/_static/icon.svg
    html_theme_options:
      navbar_persistent: []
    nb_render_markdown_format: myst
    bibtex_reference_style: author_year_round
    bibtex_default_style: plain
    myst_heading_anchors: 3
    nb_merge_streams: true
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_ivar: true
    napoleon_use_param: false
    napoleon_use_rtype: false
