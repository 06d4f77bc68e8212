-- For wrk with one thread: asks for the paths in a file in turn, and counts how they were answered.
local requests, position, threads = {}, 0, {}
cached, failed = 0, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for path in io.lines(args[1]) do
    table.insert(requests, wrk.format("GET", path))
  end
end

function request()
  position = position % #requests + 1
  return requests[position]
end

function response(status, headers)
  if status ~= 200 then failed = failed + 1 end
  if headers["cache-status"] then cached = cached + 1 end
end

function done(summary)
  io.write(string.format('\n{"requests":%d,"seconds":%f,"cached":%d,"failed":%d}\n',
    summary.requests, summary.duration / 1e6, threads[1]:get("cached"), threads[1]:get("failed")))
end
