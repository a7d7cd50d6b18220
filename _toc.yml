format: jb-book
root: book/index
parts:
  - caption: Start here
    chapters:
      - file: book/using
      - file: notebooks/eeg
      - file: notebooks/foundations
  - caption: The papers
    chapters:
      - file: notebooks/yang2019
        title: "Yang 2019: ITD"
      - file: notebooks/abdulhay2017
        title: "Abdulhay 2017: EMD"
      - file: notebooks/lu2018
        title: "Lu 2018: TQWT"
      - file: notebooks/bari2020
        title: "Bari 2020: CEEMDAN"
      - file: notebooks/zhang2022
        title: "Zhang 2022: VMD"
  - caption: The verdict
    chapters:
      - file: notebooks/scoreboard
      - file: notebooks/pitfalls
      - file: notebooks/arena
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
