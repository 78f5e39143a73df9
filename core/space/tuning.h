/* The constants by which the space and the latent classes shape the labels. docs/accuracy.md says
 * on which tables they were chosen. */
#pragma once

enum {
    /* Kinds of columns. */
    CODE_LEVELS = 6,        /* whole numbers with so few values are a category, however spelled */
    CATEGORY_SLOTS = 16,    /* the commonest values get an axis each, and the others share those */
    EMBEDDING_COLUMNS = 64, /* fewer signed columns of any length are more likely measurements */
    COUNT_COLUMNS = 16,     /* fewer counts are amounts, whose total matters */
    HIGHEST_RATING = 100,   /* marks and percentages end here; pixels go on, and count light */
    SHAPE_COLUMNS = 3,      /* so few numbers may be coordinates, and keep their geometry */

    /* With fewer rows, neither a dependence nor a neighbourhood can be told from chance. */
    LEARNING_ROWS = 50,

    /* Axes that are kept. More gained nothing, and the search costs in proportion. */
    MEASUREMENT_AXES = 50,
    EMBEDDING_AXES = 64,
    CATEGORY_AXES = 32,

    /* Whitening. From 6 to 15 neighbours did alike; the second round has better ones. */
    WHITENING_NEIGHBORS = 8,
    WHITENING_ROUNDS = 2,

    /* Starts for the latent classes. The likelihood has many local peaks. */
    LATENT_STARTS = 10,
};

/* Merging neighbouring values keeps about 0.9 of what a scale shares, and 0.5 of what codes do. */
static const double ORDER_RETAINED = 0.7;
/* Counts are of unequal depth if the ninth decile of the totals is this many times the first. */
static const double UNEQUAL_DEPTH = 2;

/* A column is unskewed from this skewness on, and until it is down to the second. */
static const double SKEWED = 1.5, UNSKEWED = 0.5;
/* An amount's 99th percentile is this many times its 10th, as a coordinate's seldom is. */
static const double AMOUNT_SPAN = 20;

/* Standard errors by which a column must share more than chance does. A graph cuts along any column
 * that slips through. Latent classes do not, and gain from the weak ones. */
static const double EVIDENCE_FOR_ANY = 4, EVIDENCE_FOR_GRAPH = 2.5, EVIDENCE_FOR_CLASSES = 1;
/* A column that shares this part of what a typical one does counts in full. */
static const double FULL_SHARE = 0.1;
/* From this part of the weight in categories on, latent classes beat the graph. */
static const double CATEGORICAL_SHARE = 0.25;
/* The variance of all other columns beside that of a text, so that they do not drown its topics. */
static const double BESIDE_TEXT = 0.25;

/* How far the neighbourhoods' covariance is drawn toward a sphere. It bounds the stretch. */
static const double WHITENING_SHRINKAGE = 0.2;

/* The score of latent classes is their gain in BIC over this power of the labels' entropy. At 0 it
 * takes every small refinement, and at 1 it cannot tell eight clear classes from two. */
static const double PARSIMONY = 0.8, PARSIMONY_OF_SEGMENTS = 0.5;
/* Where classes explain a table in full, the last one gains much and the next only what chance
 * gives. The score rises with this power of the ratio of the two. */
static const double CLIFF_POWER = 0.3;
