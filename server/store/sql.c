#include "server/store/sql.h"

#include <pthread.h>

#include "core/base/memory.h"
#include "server/store/engine.h"

enum { POOL_MAX = 8 };

/* Connections are made when first needed, and handed out in the order of asking, so that a thread
 * that writes chunk after chunk cannot keep the others out. */
typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    void *idle[POOL_MAX]; /* NULL stands for a connection yet to be made */
    size_t idle_count;
    uint64_t next_ticket, serving;
} Pool;

struct Sql {
    const Engine *engine;
    void *shared;
    Pool readers, writers;

    pthread_mutex_t flush_lock;
    _Atomic SqlMark commits, commits_flushed;
};

struct Transaction {
    Sql *sql;
    void *link;
};

static void pool_init(Pool *pool, size_t size) {
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    pool->idle_count = size_min(size, POOL_MAX);
}

static void pool_free(Pool *pool, const Engine *engine) {
    for (size_t i = 0; i < pool->idle_count; i++)
        if (pool->idle[i])
            engine->disconnect(pool->idle[i]);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
}

static void give_back(Pool *pool, void *link) {
    pthread_mutex_lock(&pool->lock);
    pool->idle[pool->idle_count++] = link;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

static void *borrow(Sql *sql, Pool *pool, Error *error) {
    pthread_mutex_lock(&pool->lock);
    uint64_t ticket = pool->next_ticket++;
    while (pool->serving != ticket || pool->idle_count == 0)
        pthread_cond_wait(&pool->changed, &pool->lock);
    void *link = pool->idle[--pool->idle_count];
    pool->serving++;
    if (pool->idle_count > 0)
        pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);

    if (link && sql->engine->is_usable(link))
        return link;
    if (link)
        sql->engine->disconnect(link);
    link = sql->engine->connect(sql->shared, error);
    if (!link)
        give_back(pool, NULL);
    return link;
}

bool sql_read_integer(void *context, const SqlValue *columns, Error *error) {
    (void)error;
    *(int64_t *)context = columns[0].integer;
    return true;
}

Sql *sql_open(const Engine *engine, const char *target, Error *error) {
    Sql *sql;
    if (!NEW_ZEROED(sql, 1, error))
        return NULL;
    sql->engine = engine;
    sql->shared = engine->open(target, error);
    if (!sql->shared) {
        free(sql);
        return NULL;
    }
    pool_init(&sql->readers, engine->readers);
    pool_init(&sql->writers, engine->writers);
    pthread_mutex_init(&sql->flush_lock, NULL);
    return sql;
}

void sql_close(Sql *sql) {
    if (!sql)
        return;
    pool_free(&sql->readers, sql->engine);
    pool_free(&sql->writers, sql->engine);
    pthread_mutex_destroy(&sql->flush_lock);
    sql->engine->close(sql->shared);
    free(sql);
}

static bool run_alone(Sql *sql, Pool *pool, SqlQuery *query, Error *error) {
    void *link = borrow(sql, pool, error);
    if (!link)
        return false;
    bool ok = sql->engine->run(link, query, error);
    give_back(pool, link);
    return ok;
}

bool sql_read(Sql *sql, SqlQuery *query, Error *error) {
    return run_alone(sql, &sql->readers, query, error);
}

bool sql_write(Sql *sql, SqlQuery *query, Error *error) {
    bool ok = run_alone(sql, &sql->writers, query, error);
    if (ok && query->rows > 0)
        sql->commits++;
    return ok;
}

Transaction *sql_begin(Sql *sql, Error *error) {
    Transaction *transaction;
    if (!NEW(transaction, 1, error))
        return NULL;
    *transaction = (Transaction){sql, borrow(sql, &sql->writers, error)};
    if (transaction->link && sql_run(transaction, &(SqlQuery){.text = sql->engine->begin}, error))
        return transaction;
    if (transaction->link)
        give_back(&sql->writers, transaction->link);
    free(transaction);
    return NULL;
}

bool sql_run(Transaction *transaction, SqlQuery *query, Error *error) {
    return transaction->sql->engine->run(transaction->link, query, error);
}

bool sql_script(Transaction *transaction, const char *statements, Error *error) {
    return transaction->sql->engine->script(transaction->link, statements, error);
}

bool sql_end(Transaction *transaction, bool ok, Error *error) {
    if (!transaction)
        return false;
    ok = ok && sql_run(transaction, &(SqlQuery){.text = "COMMIT"}, error);
    if (ok)
        transaction->sql->commits++;
    else /* Should this fail too, the connection is replaced when it is next borrowed. */
        sql_script(transaction, "ROLLBACK", &(Error){0});
    give_back(&transaction->sql->writers, transaction->link);
    free(transaction);
    return ok;
}

SqlMark sql_mark(const Sql *sql) {
    return sql->commits;
}

bool sql_flush_to(Sql *sql, SqlMark wanted, Error *error) {
    if (!sql->engine->flush || sql->commits_flushed >= wanted)
        return true;
    bool ok = true;
    pthread_mutex_lock(&sql->flush_lock);
    if (sql->commits_flushed < wanted) {
        SqlMark covered = sql_mark(sql);
        ok = sql->engine->flush(sql->shared, error);
        if (ok)
            sql->commits_flushed = covered;
    }
    pthread_mutex_unlock(&sql->flush_lock);
    return ok;
}

bool sql_flush(Sql *sql, Error *error) {
    return sql_flush_to(sql, sql_mark(sql), error);
}

bool sql_has_room(Sql *sql, size_t bytes, Error *error) {
    return !sql->engine->has_room || sql->engine->has_room(sql->shared, bytes, error);
}

bool sql_check(Sql *sql, Error *error) {
    void *link = borrow(sql, &sql->readers, error);
    if (!link)
        return false;
    bool ok = sql->engine->check(sql->shared, link, error);
    give_back(&sql->readers, link);
    return ok;
}

static void use_writer(Sql *sql, void (*use)(void *link)) {
    void *link = borrow(sql, &sql->writers, &(Error){0});
    if (!link)
        return;
    use(link);
    give_back(&sql->writers, link);
}

void sql_shrink(Sql *sql) {
    if (sql->engine->shrink)
        use_writer(sql, sql->engine->shrink);
}

void sql_tidy(Sql *sql) {
    if (!sql->engine->tidy_as_writer)
        return;
    sql->engine->tidy_beside_writers(sql->shared);
    use_writer(sql, sql->engine->tidy_as_writer);
}

void sql_listen(Sql *sql, int milliseconds, SqlListener *listener, void *context) {
    sql->engine->listen(sql->shared, milliseconds, listener, context);
}
