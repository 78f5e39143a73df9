openapi: 3.1.0
info:
  title: Kith
  version: 0.2.0
  summary: Send a table, get a cluster for each row.
  description: |
    Post a table to `/v2/cluster` and get one label a row, the number of clusters and the statistics
    of the graph behind them. No header and no parameter is needed: the format is told from the
    bytes. The same data and parameters always give the same labels.

    Every table becomes a job, which is kept until it is deleted. Rows are numbered from 1 and
    clusters from 0, from the largest down.

    Every route is served under `/v1` too, on the same jobs. The two differ only in defaults:

    - `features` is `numbers` under `/v1`, and `all` under `/v2`
    - `missing` is `skip`, and `keep`
    - `goal` is `groups`, and `auto`
    - `metric` is `euclidean`, and `auto`
    - `reduce` is `none`, and `auto`
    - `max_clusters` is 100, and 1000
    - a submission waits for 60 seconds, and for 50

    An error is an RFC 9457 problem document with a stable `code`, and a `detail` that names the
    cause and the cure. An unknown parameter is an error. An empty value asks for the default.
    Later releases may add members to any object.
  license: {name: MIT, identifier: MIT}
servers:
  - url: http://localhost:8080
security:
  - bearer: []
  - {}
tags:
  - name: Jobs
    description: Submit a table, follow its job, and remove it.
  - name: Results
    description: What a job that has succeeded can tell. Until then, these answer 409.
  - name: Models
    description: Named, versioned models, which outlive their jobs and label new rows.
  - name: Service
    description: Health, metrics and pages. None of them needs a key.

paths:
  /v2/cluster:
    parameters:
      - $ref: "#/components/parameters/Prefer"
    post:
      operationId: clusterV2
      tags: [Jobs]
      summary: Cluster a table and wait for the labels
      description: |
        Submits a job and waits for it, for 50 seconds unless `Prefer` says otherwise. If the wait
        runs out, the answer is 202 and the job goes on. A job that fails answers with its error.
      parameters: &submission
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/method"
        - $ref: "#/components/parameters/clusters"
        - $ref: "#/components/parameters/max_clusters"
        - $ref: "#/components/parameters/goal"
        - $ref: "#/components/parameters/min_size"
        - $ref: "#/components/parameters/max_size"
        - $ref: "#/components/parameters/reduce"
        - $ref: "#/components/parameters/baseline"
        - $ref: "#/components/parameters/k_max"
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/metric"
        - $ref: "#/components/parameters/neighbors"
        - $ref: "#/components/parameters/noise"
        - $ref: "#/components/parameters/seed"
        - $ref: "#/components/parameters/quantizer"
        - $ref: "#/components/parameters/similarity"
        - $ref: "#/components/parameters/prototypes"
        - $ref: "#/components/parameters/fixed_neighbors"
        - $ref: "#/components/parameters/features"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/ignore"
        - $ref: "#/components/parameters/categorical"
        - $ref: "#/components/parameters/text"
        - $ref: "#/components/parameters/importance"
        - $ref: "#/components/parameters/weight"
        - $ref: "#/components/parameters/input"
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/truth"
        - $ref: "#/components/parameters/missing"
        - $ref: "#/components/parameters/missing_values"
        - $ref: "#/components/parameters/header"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/orient"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/source"
        - $ref: "#/components/parameters/within"
        - $ref: "#/components/parameters/source_clusters"
        - $ref: "#/components/parameters/previous"
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: &clusterResponses
        "200":
          description: The finished job, with its labels.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
          links:
            job: {$ref: "#/components/links/Job"}
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedFormat"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/QueueFull"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs:
    post:
      operationId: createJobV2
      tags: [Jobs]
      summary: Submit a table without waiting
      description: |
        Checks the data and the parameters, stores the job, and answers at once. A job that was
        answered with 202 survives a crash or a restart of the daemon.
      parameters: *submission
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: &createJobResponses
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedFormat"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/QueueFull"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}
    get:
      operationId: listJobsV2
      tags: [Jobs]
      summary: List jobs
      description: The caller's jobs, newest first, without their labels.
      parameters: &listJobsParameters
        - name: status
          in: query
          description: Only jobs in this state.
          schema: {$ref: "#/components/schemas/Status"}
        - name: limit
          in: query
          description: The most jobs on a page.
          schema: {type: integer, minimum: 1, maximum: 1000, default: 50}
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema: {type: string}
      responses: &listJobsResponses
        "200":
          description: A page of jobs.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JobPage"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJobV2
      tags: [Jobs]
      summary: Read a job, or wait for it
      description: |
        With `Prefer: wait=N`, the answer is held until the job ends or N seconds have passed. It is
        200 either way, also for a job that failed: look at `status`.
      parameters: &getJobParameters
        - $ref: "#/components/parameters/Prefer"
        - name: labels
          in: query
          description: Whether to include `result.labels` and `result.ids`.
          schema: {type: boolean, default: true}
      responses: &getJobResponses
        "200": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteJobV2
      tags: [Jobs]
      summary: Delete a job with its data
      description: |
        Stops the job if it is running. Data that another job took over with `source` stays until
        that job is deleted too.
      responses: &deleteJobResponses
        "204":
          description: The job is gone.
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    patch:
      operationId: renameJobV2
      tags: [Jobs]
      summary: Name a job or its clusters
      description: |
        The names show in the job and in every view of it. With `clusters`, they are those of that cut.
      parameters: &renameJobParameters
        - $ref: "#/components/parameters/Cut"
      requestBody: {$ref: "#/components/requestBodies/Names"}
      responses: &renameJobResponses
        "200": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: cancelJobV2
      tags: [Jobs]
      summary: Cancel a job
      description: A job that has already ended stays as it is, so look at `status` in the answer.
      responses: &cancelJobResponses
        "200": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: streamJobEventsV2
      tags: [Jobs]
      summary: Follow a job's progress
      description: |
        Server-sent events. A `progress` event comes at once and after each change, and a `done`
        event ends the stream. The data of both is the job without its labels. A stream that ends
        without `done` was cut short by a deletion or a shutdown: ask again.
      responses: &streamJobEventsResponses
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema: {}
              example: |
                event: progress
                data: {"id":"…","status":"running","progress":{"stage":"eigen","fraction":0.62},…}

                event: done
                data: {"id":"…","status":"succeeded","progress":{"stage":"done","fraction":1},…}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/labels:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getLabelsV2
      tags: [Results]
      summary: The labels, or the table with its clusters
      description: |
        JSON by default. With `format=csv` or `Accept: text/csv`, the table that was sent, in its
        own dialect and encoding, with the columns `cluster` and `confidence` added.
      parameters: &getLabelsParameters
        - $ref: "#/components/parameters/LabelFormat"
        - $ref: "#/components/parameters/Cut"
        - $ref: "#/components/parameters/Escape"
      responses: &getLabelsResponses
        "200":
          description: A label and a confidence for each row.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Labels"}
            text/csv:
              schema: {type: string}
              example: |
                x,y,cluster,confidence
                0.51,1.2,0,1
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/predict:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: predictV2
      tags: [Results]
      summary: Label new rows
      description: |
        Takes rows in any format that a job does. Columns are matched by name, or by position if
        there are no names, and are prepared as the job's were. A row far from all the data gets a
        low confidence, and the label -1 if the job had `noise=mark`. Only `/v2` takes `clusters`
        here, and only `/v2` reads `Accept`.
      parameters: &predictParameters
        - $ref: "#/components/parameters/LabelFormat"
        - $ref: "#/components/parameters/Cut"
        - $ref: "#/components/parameters/Escape"
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/truth"
        - $ref: "#/components/parameters/missing"
        - $ref: "#/components/parameters/missing_values"
        - $ref: "#/components/parameters/header"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/orient"
        - $ref: "#/components/parameters/sheet"
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: &predictResponses
        "200":
          description: A label and a confidence for each new row, and how far the rows have drifted.
          headers:
            Kith-Drift:
              description: The verdict on drift, if there were enough rows.
              schema: {type: string, enum: [none, some, strong]}
            Kith-Model-Version:
              description: The version of a named model that gave the labels.
              schema: {type: integer}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Labels"}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedFormat"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/profile:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getProfileV2
      tags: [Results]
      summary: What each cluster is like
      description: |
        Its name, its size, its most typical rows, and the columns that set it apart. Every column
        of the table is summed up, clustered or not. As CSV, it has a line for each cluster.
      parameters: &getProfileParameters
        - name: format
          in: query
          description: Overrides `Accept`.
          schema: {type: string, enum: [json, csv], default: json}
        - $ref: "#/components/parameters/Escape"
        - $ref: "#/components/parameters/Cut"
      responses: &getProfileResponses
        "200":
          description: The profile, in the units of the table.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Profile"}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/report:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getReportV2
      tags: [Results]
      summary: A report to send on
      description: One page of HTML that has no script and loads nothing.
      parameters: &getReportParameters
        - $ref: "#/components/parameters/Cut"
      responses: &getReportResponses
        "200": {$ref: "#/components/responses/Page"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/plot.svg:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPlotV2
      tags: [Results]
      summary: A picture of the clusters
      description: |
        One or two columns are drawn as they are. Wider data is laid out in two dimensions, unless
        `x` and `y` name the columns to draw.
      parameters: &getPlotParameters
        - $ref: "#/components/parameters/x"
        - $ref: "#/components/parameters/y"
        - $ref: "#/components/parameters/Layout"
        - $ref: "#/components/parameters/Cut"
      responses: &getPlotResponses
        "200":
          description: The picture.
          content:
            image/svg+xml:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/points:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPointsV2
      tags: [Results]
      summary: Coordinates to draw
      description: |
        The positions of the plot, packed for a canvas. All numbers are little-endian:

        - the four bytes `KPTS`, then H as uint32
        - H bytes of JSON: `version` (1), `count` (n), `total`, `layout`, and for `x` and `y` the
          `name`, `min`, `max` and perhaps `kind` (`time`, `latitude` or `longitude`)
        - n float32 x, then n float32 y, each from 0 at `min` to 1 at `max`
        - n uint32 row numbers, n int32 labels, and n uint8 confidences from 0 to 255
      parameters: &getPointsParameters
        - $ref: "#/components/parameters/x"
        - $ref: "#/components/parameters/y"
        - name: limit
          in: query
          description: The most points. Past it, an even sample is taken.
          schema: {type: integer, minimum: 1, maximum: 2147483647, default: 2000000}
        - $ref: "#/components/parameters/Layout"
        - $ref: "#/components/parameters/Cut"
        - name: leaves
          in: query
          description: Whether to add each point's leaf of the tree, as n int32.
          schema: {type: boolean, default: false}
      responses: &getPointsResponses
        "200":
          description: The points.
          content:
            application/octet-stream:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/rows:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getRowsV2
      tags: [Results]
      summary: Look up rows by number or by cluster
      description: Give `rows` or `cluster`.
      parameters: &getRowsParameters
        - name: cluster
          in: query
          description: |
            A page of this cluster's rows, in the table's order and with all of its columns. -1 is
            the noise.
          schema: {type: integer, minimum: -1, maximum: 2147483647}
        - name: offset
          in: query
          description: With `cluster`, how many of its rows to pass over.
          schema: {type: integer, minimum: 0, maximum: 2147483647, default: 0}
        - name: limit
          in: query
          description: With `cluster`, the most rows.
          schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
        - name: rows
          in: query
          description: At most 1000 row numbers, separated by commas.
          schema: {type: string, pattern: "^[0-9]+(,[0-9]+)*$"}
          example: "3,17"
        - name: columns
          in: query
          description: |
            With `rows`, `all` reads every column from the table, and gives the rows in its order.
          schema: {type: string, enum: [clustered, all], default: clustered}
        - $ref: "#/components/parameters/Cut"
      responses: &getRowsResponses
        "200":
          description: Each row's cluster and its values.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Rows"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/graph:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getGraphV2
      tags: [Results]
      summary: The edges of the mutual neighbour graph
      description: |
        Each edge once, between row numbers: as CSV, as a symmetric Matrix Market file (`mtx`), or
        as bare pairs of little-endian uint32 (`binary`).
      parameters: &getGraphParameters
        - name: format
          in: query
          description: Overrides `Accept`.
          schema: {type: string, enum: [csv, mtx, binary], default: csv}
        - name: limit
          in: query
          description: The most edges. Past it, they are thinned evenly. By default all are sent.
          schema: {type: integer, minimum: 1, maximum: 2147483647}
      responses: &getGraphResponses
        "200":
          description: The edges.
          content:
            text/csv:
              schema: {type: string}
              example: |
                source,target,weight
                1,4,0.83
            text/plain:
              schema: {type: string}
            application/octet-stream:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/embedding:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getEmbeddingV2
      tags: [Results]
      summary: The spectral coordinates of each row, or the vector of its text
      parameters: &getEmbeddingParameters
        - $ref: "#/components/parameters/TableFormat"
        - name: of
          in: query
          description: "`text` gives the vectors of the rows' free text, if the job embedded any."
          schema: {type: string, enum: [graph, text], default: graph}
      responses: &getEmbeddingResponses
        "200":
          description: The coordinates.
          content:
            text/csv:
              schema: {type: string}
              example: |
                row,v1,v2
                1,0.1,0
            application/json:
              schema: {$ref: "#/components/schemas/Embedding"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/pairs:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPairsV2
      tags: [Results]
      summary: Positive and negative pairs of rows
      description: For training a Siamese network of your own. A job by `asc` has none.
      parameters: &getPairsParameters
        - $ref: "#/components/parameters/TableFormat"
      responses: &getPairsResponses
        "200":
          description: The pairs, as row numbers.
          content:
            text/csv:
              schema: {type: string}
              example: |
                anchor,other,kind
                1,4,positive
                1,7,negative
            application/json:
              schema: {$ref: "#/components/schemas/Pairs"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/tree:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getTreeV2
      tags: [Results]
      summary: The tree of clusters
      description: |
        Node 0 is the root, and split s makes the nodes 2s - 1 and 2s. The cut into N clusters is what
        the first N - 1 splits leave. Only a job by `method=auto` has a tree.
      parameters: &getTreeParameters
        - $ref: "#/components/parameters/Cut"
      responses: &getTreeResponses
        "200":
          description: The nodes, each after its parent.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Tree"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/jobs/{id}/model:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJobModelV2
      tags: [Models]
      summary: The job's model, as a file
      description: All that `kith predict` needs. It holds no ids.
      responses: &getJobModelResponses
        "200":
          description: The file.
          content:
            application/octet-stream:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/models:
    get:
      operationId: listModelsV2
      tags: [Models]
      summary: The latest version of each model
      responses: &listModelsResponses
        "200":
          description: The models of this key, by name.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ModelList"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/models/{name}:
    parameters:
      - $ref: "#/components/parameters/ModelName"
    put:
      operationId: putModelV2
      tags: [Models]
      summary: Save a new version of a model
      description: From a job that has succeeded, or from a model file.
      requestBody: &putModelBody
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ModelSource"}
          application/octet-stream:
            schema: {type: string, format: binary}
      responses: &putModelResponses
        "201":
          description: The new version.
          headers:
            Location: {description: Its address., schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Model"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedFormat"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}
    get:
      operationId: getModelV2
      tags: [Models]
      summary: A model, or its file
      parameters: &getModelParameters
        - $ref: "#/components/parameters/ModelVersion"
        - name: format
          in: query
          description: Overrides `Accept`. `binary` is the model file.
          schema: {type: string, enum: [json, binary], default: json}
      responses: &getModelResponses
        "200":
          description: The model.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Model"}
            application/octet-stream:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteModelV2
      tags: [Models]
      summary: Delete a model, or one version of it
      parameters: &deleteModelParameters
        - $ref: "#/components/parameters/ModelVersion"
      responses: &deleteModelResponses
        "204":
          description: It is gone.
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "500": {$ref: "#/components/responses/InternalError"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v2/models/{name}/predict:
    parameters:
      - $ref: "#/components/parameters/ModelName"
    post:
      operationId: predictWithModelV2
      tags: [Models]
      summary: Label new rows with a named model
      parameters: &predictWithModelParameters
        - $ref: "#/components/parameters/ModelVersion"
        - $ref: "#/components/parameters/LabelFormat"
        - $ref: "#/components/parameters/Cut"
        - $ref: "#/components/parameters/Escape"
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/truth"
        - $ref: "#/components/parameters/missing"
        - $ref: "#/components/parameters/missing_values"
        - $ref: "#/components/parameters/header"
        - $ref: "#/components/parameters/delimiter"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/encoding"
        - $ref: "#/components/parameters/orient"
        - $ref: "#/components/parameters/sheet"
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *predictResponses

  # The same routes with the first defaults.
  /v1/cluster:
    parameters:
      - $ref: "#/components/parameters/Prefer"
    post:
      operationId: cluster
      tags: [Jobs]
      summary: Cluster a table and wait for the labels
      parameters: *submission
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *clusterResponses

  /v1/jobs:
    post:
      operationId: createJob
      tags: [Jobs]
      summary: Submit a table without waiting
      parameters: *submission
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *createJobResponses
    get:
      operationId: listJobs
      tags: [Jobs]
      summary: List jobs
      parameters: *listJobsParameters
      responses: *listJobsResponses

  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJob
      tags: [Jobs]
      summary: Read a job, or wait for it
      parameters: *getJobParameters
      responses: *getJobResponses
    delete:
      operationId: deleteJob
      tags: [Jobs]
      summary: Delete a job with its data
      responses: *deleteJobResponses
    patch:
      operationId: renameJob
      tags: [Jobs]
      summary: Name a job or its clusters
      parameters: *renameJobParameters
      requestBody: {$ref: "#/components/requestBodies/Names"}
      responses: *renameJobResponses

  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: cancelJob
      tags: [Jobs]
      summary: Cancel a job
      responses: *cancelJobResponses

  /v1/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: streamJobEvents
      tags: [Jobs]
      summary: Follow a job's progress
      responses: *streamJobEventsResponses

  /v1/jobs/{id}/labels:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getLabels
      tags: [Results]
      summary: The labels, or the table with its clusters
      parameters: *getLabelsParameters
      responses: *getLabelsResponses

  /v1/jobs/{id}/predict:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: predict
      tags: [Results]
      summary: Label new rows
      parameters: *predictParameters
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *predictResponses

  /v1/jobs/{id}/profile:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getProfile
      tags: [Results]
      summary: What each cluster is like
      parameters: *getProfileParameters
      responses: *getProfileResponses

  /v1/jobs/{id}/report:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getReport
      tags: [Results]
      summary: A report to send on
      parameters: *getReportParameters
      responses: *getReportResponses

  /v1/jobs/{id}/plot.svg:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPlot
      tags: [Results]
      summary: A picture of the clusters
      parameters: *getPlotParameters
      responses: *getPlotResponses

  /v1/jobs/{id}/points:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPoints
      tags: [Results]
      summary: Coordinates to draw
      parameters: *getPointsParameters
      responses: *getPointsResponses

  /v1/jobs/{id}/rows:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getRows
      tags: [Results]
      summary: Look up rows by number or by cluster
      parameters: *getRowsParameters
      responses: *getRowsResponses

  /v1/jobs/{id}/graph:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getGraph
      tags: [Results]
      summary: The edges of the mutual neighbour graph
      parameters: *getGraphParameters
      responses: *getGraphResponses

  /v1/jobs/{id}/embedding:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getEmbedding
      tags: [Results]
      summary: The spectral coordinates of each row
      parameters: *getEmbeddingParameters
      responses: *getEmbeddingResponses

  /v1/jobs/{id}/pairs:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPairs
      tags: [Results]
      summary: Positive and negative pairs of rows
      parameters: *getPairsParameters
      responses: *getPairsResponses

  /v1/jobs/{id}/tree:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getTree
      tags: [Results]
      summary: The tree of clusters
      parameters: *getTreeParameters
      responses: *getTreeResponses

  /v1/jobs/{id}/model:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJobModel
      tags: [Models]
      summary: The job's model, as a file
      responses: *getJobModelResponses

  /v1/models:
    get:
      operationId: listModels
      tags: [Models]
      summary: The latest version of each model
      responses: *listModelsResponses

  /v1/models/{name}:
    parameters:
      - $ref: "#/components/parameters/ModelName"
    put:
      operationId: putModel
      tags: [Models]
      summary: Save a new version of a model
      requestBody: *putModelBody
      responses: *putModelResponses
    get:
      operationId: getModel
      tags: [Models]
      summary: A model, or its file
      parameters: *getModelParameters
      responses: *getModelResponses
    delete:
      operationId: deleteModel
      tags: [Models]
      summary: Delete a model, or one version of it
      parameters: *deleteModelParameters
      responses: *deleteModelResponses

  /v1/models/{name}/predict:
    parameters:
      - $ref: "#/components/parameters/ModelName"
    post:
      operationId: predictWithModel
      tags: [Models]
      summary: Label new rows with a named model
      parameters: *predictWithModelParameters
      requestBody: {$ref: "#/components/requestBodies/Table"}
      responses: *predictResponses

  /healthz:
    get:
      operationId: getHealth
      tags: [Service]
      summary: Whether the daemon is alive
      description: Answers at once, however busy the workers are, and does not ask the store.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "403": {$ref: "#/components/responses/Forbidden"}

  /readyz:
    get:
      operationId: getReadiness
      tags: [Service]
      summary: Whether the daemon can take jobs
      description: Fails while the store cannot be reached, and once the daemon is shutting down.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [Service]
      summary: Metrics for Prometheus
      description: Counts and times only, with nothing about any one job or key.
      security: []
      responses:
        "200":
          description: The metrics in Prometheus's text format.
          content:
            text/plain:
              schema: {type: string}
              example: |
                kith_jobs_queued 0
                kith_workers_busy 1
        "403": {$ref: "#/components/responses/Forbidden"}

  /openapi.yaml:
    get:
      operationId: getSpecification
      tags: [Service]
      summary: This specification
      security: []
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/yaml:
              schema: {}
        "304": {$ref: "#/components/responses/NotModified"}
        "403": {$ref: "#/components/responses/Forbidden"}

  /docs:
    get:
      operationId: getReference
      tags: [Service]
      summary: This specification as a page
      security: []
      responses:
        "200": {$ref: "#/components/responses/Page"}
        "304": {$ref: "#/components/responses/NotModified"}
        "403": {$ref: "#/components/responses/Forbidden"}

  /:
    get:
      operationId: getDashboard
      tags: [Service]
      summary: The dashboard
      security: []
      responses:
        "200": {$ref: "#/components/responses/Page"}
        "304": {$ref: "#/components/responses/NotModified"}
        "403": {$ref: "#/components/responses/Forbidden"}

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: |
        Needed if the daemon has keys, which it has on any address but loopback. Each key sees only
        its own jobs.

  headers:
    Location:
      description: The path of the job.
      required: true
      schema: {type: string}
    RetryAfter:
      description: Seconds to wait before trying again.
      required: true
      schema: {type: integer}

  links:
    Job:
      operationId: getJobV2
      parameters: {id: "$response.body#/id"}

  parameters:
    JobId:
      name: id
      in: path
      required: true
      description: The job's id.
      schema: {$ref: "#/components/schemas/JobId"}
    Prefer:
      name: Prefer
      in: header
      description: "`wait=N` waits up to N seconds for the job to end, and at most a day."
      schema: {type: string}
      example: wait=30
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: |
        Makes a retry safe. The same key with the same data and parameters gives the first job
        again, for as long as that job exists; with anything else it gives 409.
      schema: {type: string, maxLength: 255}
    Cut:
      name: clusters
      in: query
      description: |
        Another cut of the job's tree, with no new job. A finer cut lies within a coarser one. A job
        without a tree answers 409, and one whose tree has fewer leaves 422.
      schema: {type: integer, minimum: 1, maximum: 2147483647}
    LabelFormat:
      name: format
      in: query
      description: Overrides `Accept`. `csv` is the table that was sent, with its clusters added.
      schema: {type: string, enum: [json, csv], default: json}
    ModelName:
      name: name
      in: path
      required: true
      description: The model's name, which may not be a job's id.
      schema: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"}
      example: segments
    ModelVersion:
      name: version
      in: query
      description: One version of the model, in place of the latest or of all.
      schema: {type: integer, minimum: 1, maximum: 2147483647}
    Escape:
      name: escape
      in: query
      description: In CSV, whether `'` goes before a cell that a spreadsheet would run as a formula.
      schema: {type: boolean, default: true}
    Layout:
      name: layout
      in: query
      description: |
        `map`, the default of `/v2`, lays the rows out without looking at their labels. `clusters`
        gives each cluster a disc of its own.
      schema: {type: string, enum: [map, clusters]}
    TableFormat:
      name: format
      in: query
      description: Overrides `Accept`.
      schema: {type: string, enum: [csv, json], default: csv}
    x:
      name: x
      in: query
      description: The clustered column to draw from left to right. Give `y` with it.
      schema: {type: string}
    "y":
      name: "y"
      in: query
      description: The clustered column to draw from bottom to top. Give `x` with it.
      schema: {type: string}
    method:
      name: method
      in: query
      description: How to cluster. The default, `auto`, needs no tuning.
      schema: {type: string, enum: [auto, paper, spectralnet, asc]}
    clusters:
      name: clusters
      in: query
      description: The number of clusters. By default it is found from the data.
      schema: {$ref: "#/components/schemas/CountOrAuto"}
    max_clusters:
      name: max_clusters
      in: query
      description: The most clusters that `auto` considers.
      schema: {type: integer, minimum: 1}
    baseline:
      name: baseline
      in: query
      description: How many neighbours set a row's local scale. 7 for `paper`.
      schema: {$ref: "#/components/schemas/CountOrAuto"}
    k_max:
      name: k_max
      in: query
      description: The most neighbours that a row lists. By default 20 times `baseline`.
      schema: {$ref: "#/components/schemas/CountOrAuto"}
    scale:
      name: scale
      in: query
      description: How columns are put on one scale. `auto` is `none` for `paper` and `asc`.
      schema: {type: string, enum: [auto, none, standard, robust, range, log]}
    metric:
      name: metric
      in: query
      description: |
        The distance between rows. `auto` recognises latitude with longitude, embeddings and counts.
      schema: {type: string, enum: [euclidean, cosine, haversine, auto]}
    neighbors:
      name: neighbors
      in: query
      description: How neighbours are searched.
      schema: {type: string, enum: [auto, exact, approximate]}
    noise:
      name: noise
      in: query
      description: "`assign`, the default, gives every row a cluster. `mark` gives outliers -1."
      schema: {type: string, enum: [assign, mark]}
    seed:
      name: seed
      in: query
      description: The seed of methods that draw numbers. 0 by default.
      schema: {type: integer, format: int64, minimum: 0}
    quantizer:
      name: quantizer
      in: query
      description: For `asc`, how prototypes are found. `kmeans` by default.
      schema: {type: string, enum: [kmeans, som]}
    similarity:
      name: similarity
      in: query
      description: For `asc`, how prototypes are compared. `conn` by default.
      schema: {type: string, enum: [conn, local, hybrid]}
    prototypes:
      name: prototypes
      in: query
      description: For `asc`, how many prototypes. By default, the elbow of the error.
      schema: {$ref: "#/components/schemas/CountOrAuto"}
    fixed_neighbors:
      name: fixed_neighbors
      in: query
      description: |
        For `spectralnet`, pairs each row with this many neighbours, not its refined ones.
      schema: {$ref: "#/components/schemas/CountOrAuto"}
    columns:
      name: columns
      in: query
      description: |
        The columns to cluster, as in `age,income,5-8`. By default, those that `features` picks.
      schema: {type: string}
    ignore:
      name: ignore
      in: query
      description: Columns to leave out.
      schema: {type: string}
    categorical:
      name: categorical
      in: query
      description: Columns to cluster as categories.
      schema: {type: string}
    id:
      name: id
      in: query
      description: A column to echo beside the labels. It is not clustered.
      schema: {type: string}
    truth:
      name: truth
      in: query
      description: A column of known classes to score against. It is not clustered.
      schema: {type: string}
    missing:
      name: missing
      in: query
      description: Skip a row with an empty cell, fill the cell, stop, or use the cells that it has.
      schema: {type: string, enum: [skip, median, error, keep]}
    missing_values:
      name: missing_values
      in: query
      description: More cells that count as missing, as in `-999,unknown`.
      schema: {type: string}
    header:
      name: header
      in: query
      description: Whether the first row holds names. Detected by default.
      schema: {oneOf: [{type: boolean}, {type: string, enum: [auto]}]}
    delimiter:
      name: delimiter
      in: query
      description: |
        One character, or `comma`, `semicolon`, `tab`, `pipe` or `space`. Detected by default.
      schema: {type: string}
    decimal:
      name: decimal
      in: query
      description: The decimal mark, `point` or `comma`. Detected by default.
      schema: {type: string}
    encoding:
      name: encoding
      in: query
      description: The text encoding, such as `utf-8` or `windows-1252`. Detected by default.
      schema: {type: string}
    orient:
      name: orient
      in: query
      description: Whether the keys of a JSON object name columns or rows. Detected by default.
      schema: {type: string, enum: [auto, columns, index]}
    sheet:
      name: sheet
      in: query
      description: The sheet of a workbook, by name or by number from 1.
      schema: {type: string}
    name:
      name: name
      in: query
      description: A title for the job and its plot.
      schema: {type: string}
    source:
      name: source
      in: query
      description: An earlier job whose data is used again, read as that job read it. Send no body.
      schema: {$ref: "#/components/schemas/JobId"}
    goal:
      name: goal
      in: query
      description: |
        `groups` finds natural ones, perhaps only one. `segments` are compact and of useful size.
        `auto` gives groups if there are clear ones, and segments otherwise.
      schema: {type: string, enum: [groups, segments, auto]}
    min_size:
      name: min_size
      in: query
      description: The fewest rows in a cluster. A limit that cannot be met is a 422.
      schema: {type: integer, minimum: 1}
    max_size:
      name: max_size
      in: query
      description: The most rows in a cluster. A limit that cannot be met is a 422.
      schema: {type: integer, minimum: 1}
    reduce:
      name: reduce
      in: query
      description: |
        `none` makes every distinct row a node. `auto` clusters a large table through
        representatives.
      schema: {type: string, enum: [none, auto]}
    features:
      name: features
      in: query
      description: |
        `numbers` clusters only those. `all` also uses categories and booleans, and free text if
        there is nothing else.
      schema: {type: string, enum: [numbers, all]}
    text:
      name: text
      in: query
      description: Columns of free text to embed and cluster.
      schema: {type: string}
    importance:
      name: importance
      in: query
      description: The weights of columns, as in `income:2,city:0.5`.
      schema: {type: string}
    weight:
      name: weight
      in: query
      description: A column that says how many times each row counts. It is not clustered.
      schema: {type: string}
    input:
      name: input
      in: query
      description: |
        With `edges`, the table is a graph: `source`, `target` and perhaps `weight`. The labels are
        those of its nodes, which `result.ids` names.
      schema: {type: string, enum: [table, edges]}
    previous:
      name: previous
      in: query
      description: |
        A job's id or a model's name. The fit starts from its clusters, and keeps their numbers and
        names.
      schema: {type: string}
    within:
      name: within
      in: query
      description: |
        With `source`, only the rows of that cluster of the source job. The others' labels are null.
      schema: {type: integer, minimum: 0}
    source_clusters:
      name: source_clusters
      in: query
      description: |
        With `within`, the cut of the source's tree that it refers to. By default, the source's
        answer.
      schema: {type: integer, minimum: 1}

  requestBodies:
    Table:
      description: |
        The table: CSV or TSV in any common dialect, JSON, JSON Lines, `.xlsx` or `.npy`, each of
        them perhaps gzipped. The format is told from the bytes, whatever `Content-Type` says.
        Parameters may also stand beside `data` in a JSON object, or beside `file` in a form; those
        in the query string win. A job with `source` has no body.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/JsonTable"}
          example:
            data: [[0, 0], [0.1, 0.2], [0.2, 0.1], [0.3, 0.3], [9, 9], [9.1, 9.2], [9.2, 9.1], [9.3, 9.4]]
        text/csv:
          schema: {type: string}
          example: |
            x,y
            0,0
            0.1,0.2
            0.2,0.1
            0.3,0.3
            9,9
            9.1,9.2
            9.2,9.1
            9.3,9.4
        application/octet-stream:
          schema: {type: string, format: binary}
        multipart/form-data:
          schema: {$ref: "#/components/schemas/Form"}
    Names:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Renaming"}

  responses:
    Job:
      description: The job.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    Accepted:
      description: The job is stored, and goes on by itself.
      headers:
        Location: {$ref: "#/components/headers/Location"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
      links:
        job: {$ref: "#/components/links/Job"}
    Health:
      description: All is well.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Health"}
    Page:
      description: The page.
      content:
        text/html:
          schema: {type: string}
    NotModified:
      description: The copy named in `If-None-Match` is current.
    BadRequest:
      description: A parameter is unknown or wrong, or the body is not well formed.
      content: &problem
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unauthorized:
      description: The key is missing or wrong.
      content: *problem
    Forbidden:
      description: The daemon has no keys, and `Host` or `Origin` is foreign.
      content: *problem
    NotFound:
      description: There is no such job, or it is another key's.
      content: *problem
    Conflict:
      description: The job has no result, or the `Idempotency-Key` was used for another request.
      content: *problem
    TooLarge:
      description: A limit on size, memory or time is passed. The detail names it.
      content: *problem
    UnsupportedFormat:
      description: The body is in a format that Kith does not read.
      content: *problem
    Unprocessable:
      description: The table is well formed, but cannot be used as asked.
      content: *problem
    QueueFull:
      description: Too many of the caller's jobs are waiting.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content: *problem
    InternalError:
      description: The job crashed the daemon, or its stored result is damaged.
      content: *problem
    Unavailable:
      description: The store is away, the disk is full, or the daemon is shutting down.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content: *problem

  schemas:
    JobId:
      type: string
      pattern: "^[0-9a-f]{32}$"
      examples: [3f9c1e07a2b84d56b0e1c7d8a94f6e21]
    Status:
      type: string
      enum: [queued, running, succeeded, failed, canceled]
    CountOrAuto:
      description: A whole number, or `auto` to leave it to the method.
      oneOf:
        - {type: integer, minimum: 1}
        - {type: string, enum: [auto]}
    ColumnList:
      description: Names or numbers from 1, as an array or as text such as `age,income,5-8`.
      oneOf:
        - {type: string}
        - {type: array, items: {type: [string, integer]}}

    JsonTable:
      description: |
        An array of arrays, an array of objects, an object of columns, or any of these as `data`
        beside parameters.
      anyOf:
        - $ref: "#/components/schemas/Envelope"
        - {type: array, items: {type: [array, object, number]}}
        - {type: object, additionalProperties: {type: [array, object]}}
    Envelope:
      allOf:
        - $ref: "#/components/schemas/Params"
        - type: object
          properties:
            data:
              description: The table.
              oneOf:
                - {type: array, items: {type: [array, object, number]}}
                - {type: object}
            name: {type: string, description: A title for the job and its plot.}
            source: {$ref: "#/components/schemas/JobId"}
    Form:
      type: object
      description: Any other part is a parameter.
      required: [file]
      properties:
        file: {type: string, format: binary, description: The table.}
      additionalProperties: {type: string}
    Params:
      type: object
      description: Parameters, with the meanings that they have in the query string.
      properties:
        method: {type: string, enum: [auto, paper, spectralnet, asc]}
        clusters: {$ref: "#/components/schemas/CountOrAuto"}
        max_clusters: {type: integer, minimum: 1}
        baseline: {$ref: "#/components/schemas/CountOrAuto"}
        k_max: {$ref: "#/components/schemas/CountOrAuto"}
        scale: {type: string, enum: [auto, none, standard, robust, range, log]}
        metric: {type: string, enum: [euclidean, cosine, haversine, auto]}
        neighbors: {type: string, enum: [auto, exact, approximate]}
        noise: {type: string, enum: [assign, mark]}
        seed: {type: integer, format: int64, minimum: 0}
        quantizer: {type: string, enum: [kmeans, som]}
        similarity: {type: string, enum: [conn, local, hybrid]}
        prototypes: {$ref: "#/components/schemas/CountOrAuto"}
        fixed_neighbors: {$ref: "#/components/schemas/CountOrAuto"}
        columns: {$ref: "#/components/schemas/ColumnList"}
        ignore: {$ref: "#/components/schemas/ColumnList"}
        categorical: {$ref: "#/components/schemas/ColumnList"}
        id: {type: string}
        truth: {type: string}
        missing: {type: string, enum: [skip, median, error, keep]}
        missing_values: {oneOf: [{type: string}, {type: array, items: {type: [string, number]}}]}
        header: {oneOf: [{type: boolean}, {type: string, enum: [auto]}]}
        delimiter: {type: string}
        decimal: {type: string}
        encoding: {type: string}
        orient: {type: string, enum: [auto, columns, index]}
        sheet: {type: string}
        goal: {type: string, enum: [groups, segments, auto]}
        min_size: {type: integer, minimum: 1}
        max_size: {type: integer, minimum: 1}
        reduce: {type: string, enum: [none, auto]}
        features: {type: string, enum: [numbers, all]}
        text: {$ref: "#/components/schemas/ColumnList"}
        importance: {$ref: "#/components/schemas/ColumnList"}
        weight: {type: string}
        input: {type: string, enum: [table, edges]}
        previous: {type: string}
        source: {type: string, description: "Only in `given`, beside `within`."}
        within: {type: integer, minimum: 0}
        source_clusters: {type: integer, minimum: 1}

    Job:
      type: object
      required:
        [id, name, status, created_at, started_at, finished_at, progress, params, given, input,
         result, warnings, error]
      properties:
        id: {$ref: "#/components/schemas/JobId"}
        name: {type: [string, "null"], description: "The title, if one was given."}
        status: {$ref: "#/components/schemas/Status"}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        progress: {$ref: "#/components/schemas/Progress"}
        params:
          $ref: "#/components/schemas/Params"
          description: What was used, with the defaults resolved once the job has succeeded.
        given:
          $ref: "#/components/schemas/Params"
          description: Only the parameters that the caller set.
        input: {$ref: "#/components/schemas/Input"}
        result:
          description: Null until the job has succeeded.
          oneOf: [{$ref: "#/components/schemas/Result"}, {type: "null"}]
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
        error:
          description: Null unless the job has failed.
          oneOf: [{$ref: "#/components/schemas/Problem"}, {type: "null"}]
      examples:
        - id: 3f9c1e07a2b84d56b0e1c7d8a94f6e21
          name: null
          status: succeeded
          created_at: "2026-03-01T09:30:00.120Z"
          started_at: "2026-03-01T09:30:00.120Z"
          finished_at: "2026-03-01T09:30:00.121Z"
          progress: {stage: done, fraction: 1}
          params: {method: auto, clusters: auto, scale: none}
          given: {}
          input:
            rows: 8
            columns: [x, "y"]
            skipped_rows: 0
            ignored_columns: []
            format: csv
            detected: {header: true, delimiter: ",", decimal: ".", encoding: utf-8}
          result:
            labels: [0, 0, 0, 0, 1, 1, 1, 1]
            clusters: 2
            sizes: [4, 4]
            noise: 0
            alternatives: []
            edge_percent: 42.86
            graph:
              nodes: 8
              edges: 12
              directed_edges: 24
              components: 2
              isolated: 0
              k: {min: 3, mean: 3, max: 3, histogram: [{from: 3, to: 3, count: 8}]}
              degree: {min: 3, mean: 3, max: 3}
              cut_weight: 0
              neighbors: exact
              recall: 1
            eigenvalues: [0, 0, 1.2]
            timings_ms: {read: 0.02, neighbors: 0.01, eigen: 0.05, total: 0.1}
          warnings: []
          error: null
    JobPage:
      type: object
      required: [jobs, next]
      properties:
        jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
        next:
          type: [string, "null"]
          description: The `cursor` of the next page, or null on the last.
    Progress:
      type: object
      required: [stage, fraction]
      properties:
        stage:
          type: string
          description: "`queued`, then the name of the step under way, then `done`."
        fraction: {type: number, minimum: 0, maximum: 1, description: Of the whole job.}
    Input:
      type: object
      description: What was read.
      required: [rows, columns, skipped_rows, ignored_columns, format, detected]
      properties:
        rows: {type: integer, description: "Data rows, the skipped ones too."}
        columns: {type: array, items: {type: string}, description: The clustered columns.}
        skipped_rows: {type: integer, description: Rows left out for a missing value.}
        ignored_columns: {type: array, items: {$ref: "#/components/schemas/IgnoredColumn"}}
        format: {type: string, description: "`csv`, `json`, `jsonl`, `xlsx`, `npy`, `parquet`, `arrow`, `mtx` or `npz`."}
        detected: {$ref: "#/components/schemas/Detected"}
        prepared:
          type: array
          description: How each clustered column was used, once the job has succeeded.
          items: {$ref: "#/components/schemas/PreparedColumn"}
    PreparedColumn:
      type: object
      required: [name, kind, transform, weight]
      properties:
        name: {type: string}
        kind: {type: string, description: "Such as `number`, `category`, `time` or `text`."}
        transform: {type: string, description: "Such as `none`, `standard` or `log`."}
        weight: {type: number, description: How much it counts beside the others.}
    IgnoredColumn:
      type: object
      required: [name, reason]
      properties:
        name: {type: string}
        reason:
          type: string
          description: |
            Such as `text`, `date`, `identifier`, `empty`, `mostly_empty`, `ignored`,
            `not_selected`, `id` or `truth`.
    Detected:
      type: object
      description: How the table was read. Each value is valid as the parameter of its name.
      required: [header]
      properties:
        header: {type: boolean}
        delimiter: {type: string}
        decimal: {type: string}
        encoding: {type: string}
        sheet: {type: string}
    Result:
      type: object
      required:
        [clusters, sizes, noise, alternatives, edge_percent, graph, eigenvalues, timings_ms]
      properties:
        labels: {$ref: "#/components/schemas/LabelList"}
        ids: {$ref: "#/components/schemas/IdList"}
        clusters: {type: integer, minimum: 1, description: "C, the number of clusters."}
        sizes: {type: array, items: {type: integer}, description: The rows in each cluster.}
        noise: {type: integer, description: The rows labelled -1.}
        names: {$ref: "#/components/schemas/NameList"}
        changes: {$ref: "#/components/schemas/Changes"}
        encoder: {$ref: "#/components/schemas/Encoder"}
        structure: {$ref: "#/components/schemas/Structure"}
        levels:
          type: array
          description: The cuts that are worth a look, coarse to fine. The answer is one of them.
          maxItems: 5
          items: {$ref: "#/components/schemas/Alternative"}
        alternatives:
          type: array
          description: Other numbers of clusters that would fit, best first.
          items: {$ref: "#/components/schemas/Alternative"}
        edge_percent:
          type: number
          description: "E%, the graph's edges as a percentage of all that it could have."
        graph: {$ref: "#/components/schemas/GraphStats"}
        eigenvalues:
          type: array
          items: {type: number}
          description: The smallest of the graph's Laplacian, ascending.
        scores: {$ref: "#/components/schemas/Scores"}
        timings_ms:
          type: object
          description: Milliseconds by stage, and their `total`.
          additionalProperties: {type: number}
    LabelList:
      type: array
      description: |
        One entry a data row, in order: the cluster from 0, -1 for noise, or null for a skipped row.
      items: {type: [integer, "null"], minimum: -1}
    IdList:
      type: array
      description: The cells of the `id` column, if one was named.
      items: {type: string}
    Alternative:
      type: object
      required: [clusters, score]
      properties:
        clusters: {type: integer}
        score: {type: number, description: "From 0 to 1, where the chosen number would score 1."}
    GraphStats:
      type: object
      description: Of the mutual neighbour graph. Equal rows may share a node.
      required:
        [nodes, edges, directed_edges, components, isolated, k, degree, cut_weight, neighbors,
         recall]
      properties:
        nodes: {type: integer}
        edges: {type: integer, description: Pairs that list each other.}
        directed_edges: {type: integer, description: "Neighbours listed, mutual or not."}
        components: {type: integer}
        isolated: {type: integer, description: Nodes without an edge.}
        k:
          $ref: "#/components/schemas/Spread"
          description: How many neighbours each node listed.
        degree:
          $ref: "#/components/schemas/Spread"
          description: How many edges each node has.
        cut_weight: {type: number, description: The weight of the edges between clusters.}
        neighbors: {type: string, enum: [exact, approximate]}
        recall:
          type: number
          description: The share of true neighbours found, measured on a sample. 1 if exact.
    Spread:
      type: object
      required: [min, mean, max]
      properties:
        min: {type: integer}
        mean: {type: number}
        max: {type: integer}
        histogram: {type: array, items: {$ref: "#/components/schemas/Bin"}}
    Bin:
      type: object
      description: Both ends belong to the bin.
      required: [from, to, count]
      properties:
        from: {type: integer}
        to: {type: integer}
        count: {type: integer}
    Scores:
      type: object
      description: Agreement with the `truth` column, over the rows that have a class.
      required: [acc, ari, nmi]
      properties:
        acc: {type: number, description: "Accuracy under the best matching, as a fraction."}
        ari: {type: number, description: The adjusted Rand index.}
        nmi: {type: number, description: Normalised mutual information.}
    Warning:
      type: object
      required: [code, detail]
      properties:
        code: {type: string}
        detail: {type: string}

    Labels:
      type: object
      required: [labels, confidence]
      properties:
        labels: {$ref: "#/components/schemas/LabelList"}
        confidence:
          type: array
          items: {type: [number, "null"], minimum: 0, maximum: 1}
        ids: {$ref: "#/components/schemas/IdList"}
        names: {$ref: "#/components/schemas/NameList"}
        scores: {$ref: "#/components/schemas/Scores"}
        drift: {$ref: "#/components/schemas/Drift"}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
      examples:
        - {labels: [0, 1, null], confidence: [1, 0.82, null]}
    Drift:
      type: [object, "null"]
      description: Of a prediction. Null for fewer than 30 rows.
      required: [verdict, outside, columns, shifts]
      properties:
        verdict: {type: string, enum: [none, some, strong]}
        outside: {type: number, description: The share of rows that lie outside the fitted data.}
        columns:
          type: array
          description: The columns that moved, the farthest first.
          items: {type: string}
        shifts:
          type: array
          description: For each of those, about the share of rows that would have to change.
          items: {type: number, minimum: 0, maximum: 1}
      examples:
        - {verdict: strong, outside: 0.71, columns: [money], shifts: [0.93]}
    Model:
      type: object
      required: [name, version, created_at, job, bytes, rows, clusters, sizes, levels, columns]
      properties:
        name: {type: string}
        version: {type: integer}
        created_at: {type: string, format: date-time}
        job: {type: [string, "null"], description: The job it was made from. Null for an upload.}
        bytes: {type: integer, description: The size of its file.}
        rows: {type: integer, description: The rows that it was fitted on.}
        clusters: {type: integer}
        sizes: {type: array, description: By number. A retired one has 0., items: {type: integer}}
        names: {$ref: "#/components/schemas/NameList"}
        levels:
          type: array
          items: {type: object, properties: {clusters: {type: integer}, score: {type: number}}}
        columns: {type: array, items: {type: string}}
        versions: {type: array, description: All that exist. Not in a list., items: {type: integer}}
    ModelList:
      type: object
      required: [models]
      properties:
        models: {type: array, items: {$ref: "#/components/schemas/Model"}}
    ModelSource:
      type: object
      required: [job]
      properties:
        job: {$ref: "#/components/schemas/JobId"}
    Changes:
      type: object
      description: With `previous`. What became of the earlier clusters, by their numbers.
      required: [kept, new, gone, split, joined, basis, rows, moves]
      properties:
        kept: {type: array, description: Every number that goes on., items: {type: integer}}
        new: {type: array, description: Groups that were not there before., items: {type: integer}}
        gone: {type: array, description: Clusters whose rows are gone., items: {type: integer}}
        split:
          type: array
          items:
            type: object
            properties: {from: {type: integer}, into: {type: array, items: {type: integer}}}
        joined:
          type: array
          items:
            type: object
            properties: {from: {type: array, items: {type: integer}}, into: {type: integer}}
        basis:
          type: string
          enum: [ids, model]
          description: |
            Whether a row is compared with its own label in the earlier job, or with the label that
            the earlier model gives it.
        rows:
          type: object
          description: The rows that kept their number, that moved, and whose id is new.
          properties: {kept: {type: integer}, moved: {type: integer}, new: {type: integer}}
        moves:
          type: array
          description: The largest first. With `id` they name up to 10,000 rows in all.
          items:
            type: object
            required: [from, to, rows]
            properties:
              from: {type: integer}
              to: {type: integer}
              rows: {type: integer}
              ids: {type: array, items: {type: string}}
    Row:
      type: object
      description: A skipped row has no cluster, confidence or values.
      required: [row, cluster, confidence, values]
      properties:
        row: {type: integer, minimum: 1}
        id: {type: string}
        cluster: {type: [integer, "null"]}
        confidence: {type: [number, "null"]}
        values:
          type: [array, "null"]
          description: A category or a time is a string, and a missing cell is null.
          items: {type: [number, string, "null"]}
    Rows:
      type: object
      required: [columns, rows]
      properties:
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/Row"}}
        total: {type: integer, description: "With `cluster`: all of its rows."}
        offset: {type: integer}
        next_offset: {type: [integer, "null"], description: Null on the last page.}
      examples:
        - columns: [age, income]
          rows: [{row: 3, cluster: 0, confidence: 0.98, values: [61, 48000]}]
    Profile:
      type: object
      required: [columns, overall, noise, clusters]
      properties:
        columns: {type: array, items: {type: string}}
        overall:
          type: object
          required: [mean, sd]
          properties:
            mean: {$ref: "#/components/schemas/ColumnValues"}
            sd: {$ref: "#/components/schemas/ColumnValues"}
            summary: {type: array, items: {$ref: "#/components/schemas/ColumnSummary"}}
        noise: {type: integer, description: The rows labelled -1.}
        clusters: {type: array, items: {$ref: "#/components/schemas/ClusterProfile"}}
    ColumnValues:
      type: array
      description: One number a column, or null for a category or a number too large to write.
      items: {type: [number, "null"]}
    ClusterProfile:
      type: object
      required: [cluster, size, share, confidence, mean, distinctive, typical_rows]
      properties:
        cluster: {type: integer}
        size: {type: integer}
        share: {type: number, description: Of the clustered rows.}
        confidence: {type: number, description: The mean of its rows.}
        mean: {$ref: "#/components/schemas/ColumnValues"}
        distinctive:
          type: array
          description: The columns that set it apart, strongest first.
          items: {$ref: "#/components/schemas/Distinction"}
        typical_rows: {type: array, items: {$ref: "#/components/schemas/Row"}}
        keywords: {$ref: "#/components/schemas/Keywords"}
        typical_texts: {$ref: "#/components/schemas/TypicalTexts"}
        name: {type: string}
        summary:
          type: array
          description: The same columns as in `overall.summary`, in the same order.
          items: {$ref: "#/components/schemas/ColumnSummary"}
    Distinction:
      type: object
      required: [column, category, direction, effect, mean, others_mean, low, median, high, overall]
      properties:
        column: {type: string}
        category:
          type: boolean
          description: Whether the column stands for a category, so that its means are shares.
        value: {type: string, description: The category's value whose share is meant.}
        direction: {type: string, enum: [higher, lower]}
        effect:
          type: number
          description: The distance from the other rows' mean, in standard deviations of the column.
        mean: {type: number}
        others_mean: {type: number}
        low: {type: number, description: The 10th percentile in the cluster.}
        median: {type: number}
        high: {type: number, description: The 90th percentile in the cluster.}
        overall:
          type: object
          description: The same percentiles over all rows.
          required: [low, median, high]
          properties:
            low: {type: number}
            median: {type: number}
            high: {type: number}
    Renaming:
      type: object
      description: What is left out stays as it is.
      properties:
        name: {type: [string, "null"], description: The job's title.}
        names:
          description: |
            An entry for each cluster, or an object with some clusters' numbers as keys. A name has at
            most 200 bytes. Null gives Kith's own name back, for one cluster or for all.
          oneOf:
            - $ref: "#/components/schemas/NameList"
            - {type: object, additionalProperties: {type: [string, "null"]}}
            - {type: "null"}
      examples:
        - {name: May, names: {"0": Regulars}}
    NameList:
      type: array
      description: A name for each cluster, by its number. A retired number has null.
      items: {type: [string, "null"]}
    Structure:
      type: object
      description: How far the answer can be trusted. Only `method=auto` measures it.
      required: [verdict, stability]
      properties:
        verdict:
          type: string
          enum: [clear, weak, none]
          description: Whether the data has groups with gaps between them.
        stability:
          type: number
          description: The agreement (ARI) to expect between this answer and one on a resample.
    Tree:
      type: object
      required: [nodes]
      properties:
        nodes: {type: array, items: {$ref: "#/components/schemas/TreeNode"}}
    Encoder:
      type: object
      description: What embedded the job's free text. A prediction needs the same one.
      required: [name, digest, dimensions]
      properties:
        name: {type: string, description: "The model's name, or `tf-idf` for word statistics."}
        digest: {type: [string, "null"], description: A hash of the model's tokenizer and weights.}
        dimensions: {type: integer}
    Keywords:
      type: array
      description: With free text, the words and phrases that set these rows apart, best first.
      items: {type: string}
    TypicalTexts:
      type: array
      description: With free text, the starts of the most typical texts.
      items:
        type: object
        required: [row, text]
        properties:
          row: {type: integer}
          text: {type: string}
    TreeNode:
      type: object
      required: [id, parent, size, strength, name, cluster]
      properties:
        id: {type: integer}
        parent: {type: [integer, "null"], description: Null for the root.}
        size: {type: integer, description: Its rows.}
        strength: {type: number, description: "How well it stands apart, from 0 to 1."}
        keywords: {$ref: "#/components/schemas/Keywords"}
        typical_texts: {$ref: "#/components/schemas/TypicalTexts"}
        name: {type: string}
        cluster:
          type: [integer, "null"]
          description: Its number, if it is a cluster of the cut that was asked for.
    ColumnSummary:
      type: object
      description: A column of the user's table, clustered or not, in one cluster or over all rows.
      required: [column, missing]
      properties:
        column: {type: string}
        kind: {type: string, enum: [number, category, time], description: Only over all rows.}
        clustered: {type: boolean, description: Only over all rows.}
        explained:
          type: number
          description: Only over all rows. The share of its variance that lies between the clusters.
        contrast:
          type: number
          description: Only in a cluster. How unlike the other rows its cells are, from 0 to 1.
        missing: {type: number, description: The share of rows without a value.}
        mean: {type: [number, string, "null"], description: A time is a string in ISO 8601.}
        low: {type: [number, string, "null"], description: The 10th percentile.}
        median: {type: [number, string, "null"]}
        high: {type: [number, string, "null"], description: The 90th percentile.}
        shares:
          type: array
          description: For a category, in place of the four above. Its eight commonest values.
          items:
            type: object
            required: [value, share]
            properties:
              value: {type: string}
              share: {type: number}
              overall: {type: number, description: The same share over all rows.}
    Embedding:
      type: object
      required: [embedding]
      properties:
        embedding:
          type: array
          description: One entry a data row, null if it was skipped.
          items: {type: [array, "null"], items: {type: number}}
      examples:
        - embedding: [[0.5, 0], [0, 0.5], null]
    Pairs:
      type: object
      required: [positive, negative]
      properties:
        positive: {$ref: "#/components/schemas/PairList"}
        negative: {$ref: "#/components/schemas/PairList"}
      examples:
        - {positive: [[1, 4]], negative: [[1, 7]]}
    PairList:
      type: array
      items: {type: array, items: {type: integer, minimum: 1}, minItems: 2, maxItems: 2}

    Health:
      type: object
      required: [status, version]
      properties:
        status: {type: string, enum: [ok]}
        version: {type: string}
      examples:
        - {status: ok, version: 0.2.0}
    Problem:
      type: object
      required: [type, title, status, code, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer, description: The HTTP status.}
        code: {type: string, description: A stable name for programs to test.}
        detail: {type: string, description: "The cause and the cure, for a person."}
        line: {type: integer, description: "The line of the table, from 1."}
        column: {type: string}
        parameter: {type: string}
      examples:
        - type: about:blank
          title: Bad Request
          status: 400
          code: unknown_parameter
          detail: There is no parameter "clustrs". Did you mean `clusters`?
          parameter: clustrs
