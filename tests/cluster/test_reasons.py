"""Reasons that the tests' clusters cannot be brought to give, or only slowly."""

import pytest

from snakemake_executor_plugin_pickett_slurm.reasons import Outlook, outlook_of

REASONS = {
    Outlook.WAIT: [
        *("None", "Priority", "Resources", "Dependency", "BeginTime", "Licenses", "Reservation"),
        *("PartitionDown", "PartitionInactive", "JobHeldAdmin", "JobHeldUser", "Constraints"),
        *("QOSUsageThreshold", "QOSMaxSubmitJobPerUserLimit", "MaxSubmitJobsPerAccount"),
        "ReqNodeNotAvail, Reserved for maintenance",
        "Nodes required for job are DOWN, DRAINED or reserved for jobs in higher priority",
        "SomethingNew",
    ],
    Outlook.RETRY: [
        *("JobHoldMaxRequeue", "JobLaunchFailure", "BurstBufferOperation"),
        *("launch failed requeued held", "user env retrieval failed requeued held"),
    ],
    Outlook.NEVER: ["ReservationDeleted", "ReservationInvalid", "Reservation july was deleted"],
    Outlook.NOT_HERE: [
        *("QOSNotAllowed", "AccountNotAllowed", "QOSMinGRES", "QOSMaxGRESPerNode"),
        *("AssocMaxBillingMinutesPerJob", "AssocMaxWallDurationPerJobLimit"),
    ],
    Outlook.DOUBT: [
        *("QOSMaxGRESPerUser", "MaxBillingPerAccount", "AssocGrpBillingMinutes", "QOSGrpLicense"),
        *("AssocMaxJobsLimit", "AssociationResourceLimit", "QOSTimeLimit", "AccountingPolicy"),
    ],
}


@pytest.mark.parametrize("outlook", Outlook)
def test_each_reason_has_its_outlook(outlook):
    assert [reason for reason in REASONS[outlook] if outlook_of(reason) is not outlook] == []
