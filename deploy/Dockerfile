# From the repository's root: docker build -f deploy/Dockerfile -t dosen .
FROM python:3.11-slim-bookworm

ENV PIP_NO_CACHE_DIR=1 PYTHONUNBUFFERED=1
WORKDIR /src
COPY requirements.txt .
RUN pip install -r requirements.txt
COPY . .
RUN pip install --no-deps . \
    && useradd --system --uid 10001 --home-dir /var/lib/dosen dosen \
    && install -d -o dosen -m 700 /var/lib/dosen

# The engine is compiled at the first start, for the processor that it finds, and kept in the volume.
ENV DOSEN_DATA=/var/lib/dosen XDG_CACHE_HOME=/var/lib/dosen/cache
USER dosen
WORKDIR /var/lib/dosen
VOLUME /var/lib/dosen
EXPOSE 8000
ENTRYPOINT ["dosen"]
CMD ["serve", "--host", "0.0.0.0"]
