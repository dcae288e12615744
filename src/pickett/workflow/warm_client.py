"""Has a warm process run a `pickett` command, or else runs it afresh: `ADDRESS WORDS…`.

It is run as a script, with no site packages, so that it starts in a hundredth of a second.
"""

import marshal
import os
import socket
import sys


def send(address: str, request: dict[str, object], files: list[int]) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    connection.connect(f"\0{address}")
    request = request | {"folder": os.getcwd(), "environment": dict(os.environ)}  # noqa: PTH109
    socket.send_fds(connection, [b"."], files)
    content = marshal.dumps(request)
    connection.sendall(len(content).to_bytes(8) + content)
    return connection


def main() -> None:
    address, *words = sys.argv[1:]
    try:
        connection = send(address, {"words": words}, [0, 1, 2])
        is_taken = bool(connection.recv(1))
    except OSError:
        is_taken = False
    if not is_taken:
        os.execv(sys.executable, [sys.executable, "-P", "-m", "pickett", *words])
    try:
        status = connection.recv(1)
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(status[0] if status else "The process that ran this step has died.")


if __name__ == "__main__":
    main()
