/* The workers' side of the store. A claim gives a job a new lease, and every later change names
 * that lease. So once a job is cancelled, deleted or taken over, its old worker changes nothing:
 * `held` comes back false. */
#pragma once

#include "server/store/store.h"

/* A job is failed when this many daemons or processes have died under it. For its last try it runs
 * alone, so that the jobs that happened to run beside it do not share its fate. */
enum { CRASHES_MAX = 3 };

typedef struct {
    bool only_small;
    size_t memory, free_memory; /* the daemon's for jobs, and what of that is unclaimed */
    double lease_seconds;
} Claim;

/* Takes the job whose turn it is, if that fits in the free memory. If not, `job` stays empty. */
bool lease_claim(Store *store, const Claim *claim, Job *job, Error *error);

/* What a claim set aside for the job, out of `memory`. */
size_t lease_memory(const Job *job, size_t memory);

bool lease_renew(Store *store, Id id, Id lease, double seconds, const Progress *progress,
                 bool *held, Error *error);

typedef struct {
    const JobTexts *texts; /* these three for a job that succeeded; the blob is staged */
    Blob result;
    Bytes bytes;
    const Error *failure; /* or this */
    Progress progress;
} Outcome;

bool lease_finish(Store *store, const Job *job, const Outcome *outcome, bool *held, Error *error);

/* Puts the job back in the queue, with its `is_small`, `memory` and `crashes` as they now stand. */
bool lease_return(Store *store, const Job *job, Error *error);

/* Requeues or fails the jobs of dead daemons, and counts them: those whose leases have run out, or
 * in a store that is not shared, all that are marked as running. */
bool leases_recover(Store *store, size_t *count, Error *error);
