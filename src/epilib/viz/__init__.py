"""Figures and explorers, and what a chapter needs to start."""

from epilib.viz._attempt import show_attempt as show_attempt
from epilib.viz._chapter import begin
from epilib.viz._classes import plot_boundary, plot_boxes
from epilib.viz._comparison import plot_comparison, plot_verdicts
from epilib.viz._controls import extremes as extremes
from epilib.viz._detections import plot_detections
from epilib.viz._drawings.folds import draw_folds as draw_folds
from epilib.viz._drawings.head import draw_electrode_depths as draw_electrode_depths
from epilib.viz._drawings.head import draw_montage as draw_montage
from epilib.viz._drawings.network import draw_network as draw_network
from epilib.viz._drawings.pipeline import draw_pipeline as draw_pipeline
from epilib.viz._drawings.scalp import draw_artefacts as draw_artefacts
from epilib.viz._drawings.scalp import draw_seizure as draw_seizure
from epilib.viz._explorer import Explorer as Explorer
from epilib.viz._explorer import all_explorers as all_explorers
from epilib.viz._glue import glue
from epilib.viz._pictures import picture as picture
from epilib.viz._recall import draw_or_recall as draw_or_recall
from epilib.viz._style import COLOURS
from epilib.viz._tables import comparison_table
from epilib.viz._traces import plot_modes, plot_signals
from epilib.viz._widgets import explore

__all__ = [
    "COLOURS",
    "begin",
    "comparison_table",
    "explore",
    "glue",
    "plot_boundary",
    "plot_boxes",
    "plot_comparison",
    "plot_detections",
    "plot_modes",
    "plot_signals",
    "plot_verdicts",
]
