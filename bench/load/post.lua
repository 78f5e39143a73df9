-- For wrk: posts the file named after `--`, and ends with one line of JSON that counts the replies.
local threads = {}

function setup(thread)
    table.insert(threads, thread)
end

function init(arguments)
    local file = assert(io.open(arguments[1], "rb"))
    wrk.method, wrk.body = "POST", file:read("*a")
    file:close()
    statuses = {}
end

function response(status)
    statuses[status] = (statuses[status] or 0) + 1
end

function done(summary)
    local counts = {}
    for status, count in pairs(threads[1]:get("statuses")) do
        table.insert(counts, string.format('"%d":%d', status, count))
    end
    local errors = summary.errors
    print(string.format('{"statuses":{%s},"seconds":%f,"broken":%d}',
        table.concat(counts, ","), summary.duration / 1e6,
        errors.connect + errors.read + errors.write + errors.timeout))
end
