"""Learn and replicate five papers on detecting epileptic seizures in EEG.

For teaching and research, not for clinical use. Import the subpackage that you need:
``io``, ``datasets``, ``decompose``, ``features``, ``classifiers``, ``evaluation``, ``papers``,
``studies`` or ``viz``.
"""

from epilib import _fingerprint  # noqa: F401  (notes the source files as they are now)

__version__ = "0.1.0"
