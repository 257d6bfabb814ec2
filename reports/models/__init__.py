from reports.models.issued import Inspection as Inspection
from reports.models.issued import Revision as Revision
