"""The kinds of record, and what the readings of each hold."""

from catalog.limits import DEPRESSION as DEPRESSION
from catalog.limits import HEIGHT as HEIGHT
from catalog.limits import METHODS
from catalog.limits import TILT as TILT

INSTALLED = "installed"
REMOVED = "removed"
# A ring that was in use already. {"original": "yes" | "no", "greased": a date, ...}
ADDED = "added"
HOURS = "hours"
METER_REPLACED = "meter-replaced"  # hours: the old meter's last; {"new": its successor's first}
STOPPED = "stopped"
RESTARTED = "restarted"
OUT_OF_SERVICE = "out-of-service"  # {"reason": why nobody may use the machine}
BACK_IN_SERVICE = "back-in-service"  # {"reason": why it may be used again}
BOLTS = "bolts"  # {"all": "held", "outer-7": "147 ft-lb", "inner-all": "100 %"}
BOLTS_RETIGHTENED = "bolts-retightened"  # {"outer-7": ""}
BOLTS_REPLACED = "bolts-replaced"  # {"all": ""}
LUBRICATION = "lubrication"  # {"raceway": "0.3 kg", "gear": ""}; none: both
SEAL = "seal"  # {"seal": "ok" | "damaged" | "repaired"}; none: inspected
GREASE_SAMPLE = "grease-sample"  # {"iron": ppm, "water": percent}
SYMPTOMS = "symptoms"  # {"noise": "found", "rough": "none"}
SYMPTOMS_INSPECTED = "symptoms-inspected"  # {"by": who, "found": what, "ring": "sound" | "damaged"}
TASK = "task"  # {a manager's task: ""}
BASE_ACCEPTED = "base-accepted"  # {method: date of the late base}
CONFIRMED = "confirmed"  # what a manager vouches for: see rules.decisions
COMMISSIONING = "commissioning"
PRESERVED = "preserved"
NOTE = "note"

ORIGINAL = "original"  # the machine has had no other ring
GREASED, CHECKED, MEASURED = LAST_DONE = ("greased", "checked", "measured")

LABELS = {
    INSTALLED: "Installed",
    REMOVED: "Removed",
    ADDED: "Added to Slewlog",
    HOURS: "Hour meter",
    METER_REPLACED: "Meter replaced",
    STOPPED: "Machine stopped",
    RESTARTED: "Machine restarted",
    OUT_OF_SERVICE: "Taken out of service",
    BACK_IN_SERVICE: "Put back in service",
    TILT: "Tilting clearance",
    DEPRESSION: "Depression",
    HEIGHT: "Height",
    BOLTS: "Bolt check",
    BOLTS_RETIGHTENED: "Bolts retightened",
    BOLTS_REPLACED: "Bolts replaced",
    LUBRICATION: "Lubrication",
    SEAL: "Seal inspection",
    GREASE_SAMPLE: "Grease sample",
    SYMPTOMS: "Symptoms",
    SYMPTOMS_INSPECTED: "Inspection for symptoms",
    TASK: "Task done",
    BASE_ACCEPTED: "Baseline accepted",
    CONFIRMED: "Confirmed by a manager",
    COMMISSIONING: "Commissioning",
    PRESERVED: "Preserved for storage",
    NOTE: "Note",
}

WEAR_KINDS = frozenset(METHODS)
BOLT_KINDS = frozenset({BOLTS, BOLTS_RETIGHTENED, BOLTS_REPLACED})
SYMPTOM_KINDS = frozenset({SYMPTOMS, SYMPTOMS_INSPECTED})
# These can hold bad news of the ring.
CHECK_KINDS = WEAR_KINDS | SYMPTOM_KINDS | {BOLTS, SEAL, GREASE_SAMPLE, COMMISSIONING}
SERVICE_KINDS = frozenset({OUT_OF_SERVICE, BACK_IN_SERVICE})
# Most of a long history: see inspections.abridging.
ROUTINE_KINDS = frozenset({HOURS, LUBRICATION})
# These need a machine and no ring.
MACHINE_KINDS = frozenset({HOURS, METER_REPLACED, STOPPED, RESTARTED}) | SERVICE_KINDS
# These may be done to a ring that is on no machine.
STORE_KINDS = frozenset({PRESERVED, NOTE})
MANAGER_KINDS = frozenset({INSTALLED, REMOVED, ADDED, BASE_ACCEPTED, CONFIRMED}) | SERVICE_KINDS
