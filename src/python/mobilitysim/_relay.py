"""The program that stands for a notebook's function: it joins its standard streams to the notebook's socket."""

import os
import socket
import sys
import threading

CHUNK_BYTES = 1 << 16


def pass_on_messages(notebook: socket.socket) -> None:
    try:
        while chunk := os.read(0, CHUNK_BYTES):
            notebook.sendall(chunk)
        notebook.shutdown(socket.SHUT_WR)
    except OSError:
        pass


def main(address: str) -> None:
    with socket.socket(socket.AF_UNIX) as notebook:
        notebook.connect(address)
        threading.Thread(target=pass_on_messages, args=[notebook], daemon=True).start()
        while chunk := notebook.recv(CHUNK_BYTES):
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(sys.argv[1])
