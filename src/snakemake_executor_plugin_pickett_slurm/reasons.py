"""What each of Slurm's reasons for a pending job means for that job."""

import re
from enum import Enum, auto


class Outlook(Enum):
    WAIT = auto()  # for other jobs, for a time, or for someone who holds it on purpose
    RETRY = auto()  # Slurm has given up on this job, but another like it may run
    NEVER = auto()
    NOT_HERE = auto()  # never in one of its partitions, and Slurm does not say which
    DOUBT = auto()  # said both of a job that is too large alone, and of one that waits for others


# Names from Slurm's job_state_reason.c, and the sentences that it shows in place of some. The
# first that matches holds.
PATTERNS = {
    Outlook.RETRY: r"requeued.held|JobHoldMaxRequeue|JobLaunchFailure|BurstBufferOperation",
    Outlook.NEVER: (
        r"Invalid(Account|QOS)|DependencyNeverSatisfied|Reservation(Deleted|Invalid|.*was.deleted)"
    ),
    Outlook.NOT_HERE: (
        r"^Partition(TimeLimit|Config)|BadConstraints|MaxMemPerLimit|^(QOS|Account)NotAllowed"
        r"|not.permitted.to.use.this.partition|^(QOS|Assoc)Max\w+Per(Job|Node)|^QOSMin"
    ),
    # A limit on submitted jobs is left out, since this job has been submitted. Nodes that are down
    # can be the cause of PartitionNodeLimit.
    Outlook.DOUBT: (
        r"^(?!\w*Submit)((QOS|Assoc)(Grp|Max)|Max\w+PerAccount)"
        r"|^(QOS|Association)(Job|Resource|Time)Limit|AccountingPolicy|PartitionNodeLimit"
    ),
}


def outlook_of(reason: str) -> Outlook:
    """A reason that is not known is waited out, which loses no work."""
    matches = (outlook for outlook, pattern in PATTERNS.items() if re.search(pattern, reason))
    return next(matches, Outlook.WAIT)
