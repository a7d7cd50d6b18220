# For conda and Binder. A test keeps this list in step with pyproject.toml.
name: epilib
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.lock
      - contourpy>=1.2
      - edfio>=0.4.10
      - EMD-signal>=1.6.4
      - filelock>=3.15
      - joblib>=1.4
      - matplotlib>=3.10
      - numba>=0.61
      - numba<0.63; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - numpy>=2.0
      - pandas>=2.2
      - platformdirs>=4
      - requests>=2.30
      - scikit-learn>=1.8
      - scipy>=1.14
      - threadpoolctl>=3.5
      - timescoring>=0.0.6
      - tqdm>=4.66
      - vmdpy>=0.2
      - mne>=1.8
      - pymatreader>=1.0
      - ipykernel>=6.29
      - ipywidgets>=8.1
      - jupyterlab>=4.2
      - notebook>=7.2
      - papermill>=2.6
      - argon2-cffi-bindings<26; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - nbconvert<7.18; sys_platform == 'darwin' and platform_machine == 'x86_64'
