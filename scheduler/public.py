"""Where the public names come from. `scheduler` lists them, and hands them out."""

from scheduler.checker import Violation, check
from scheduler.files import read_jobset, read_schedule, write_jobset, write_schedule
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.operations import Alternate, Operation
from scheduler.model.orders import Order
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Availability, Downtime
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.shop.moves import Move
from scheduler.model.shop.shifts import Shift
from scheduler.model.times import Clock
from scheduler.solving.replan import Replan
from scheduler.solving.result import Progress, Result
from scheduler.solving.settings import Settings
from scheduler.solving.solve import prove, solve
from scheduler.solving.vector import from_vector, to_vector
