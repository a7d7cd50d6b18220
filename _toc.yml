format: jb-book
root: book/index
parts:
  - caption: Start here
    chapters:
      - file: book/using
      - file: notebooks/eeg
      - file: notebooks/foundations
      - file: book/playground
  - caption: The papers
    chapters:
      - file: notebooks/yang2019
        title: "Yang 2019: ITD"
        sections:
          - file: notebooks/yang2019_audit
            title: The audit
      - file: notebooks/abdulhay2017
        title: "Abdulhay 2017: EMD"
        sections:
          - file: notebooks/abdulhay2017_audit
            title: The audit
      - file: notebooks/lu2018
        title: "Lu 2018: TQWT"
        sections:
          - file: notebooks/lu2018_audit
            title: The audit
      - file: notebooks/bari2020
        title: "Bari 2020: CEEMDAN"
        sections:
          - file: notebooks/bari2020_audit
            title: The audit
      - file: notebooks/zhang2022
        title: "Zhang 2022: VMD"
        sections:
          - file: notebooks/zhang2022_audit
            title: The audit
  - caption: The verdict
    chapters:
      - file: notebooks/scoreboard
      - file: notebooks/pitfalls
      - file: notebooks/arena
      - file: notebooks/alarm
  - caption: Going further
    chapters:
      - file: notebooks/own_data
      - file: book/instructors
      - file: book/contributing
  - caption: Reference
    chapters:
      - file: book/commands
      - file: book/files
      - file: book/speed
      - file: book/api
      - file: book/glossary
      - file: book/bibliography
