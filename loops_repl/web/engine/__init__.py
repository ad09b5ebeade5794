"""The engine, which runs a `Session` in a browser's worker, under Pyodide.

A request passes through these files, and its messages and its reply come back the same way:

    engine.js      the client, which the page and the notebooks' kernels call
    connection.js  the queue of requests to one worker, Stop, and restarting
    worker.js      the worker, which starts Python with loading.js and limits.js
    host.py        what Python uses of the worker: messages, input, and the check for Stop
    server.py      the answer to each kind of request, from the session, editing.py or checking.py
    console.py     what the session shows, as messages; notebook.py does that for a notebook

protocol.js describes the data that they exchange, and messages.py makes that data.
"""
