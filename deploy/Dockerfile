# From the project's root: docker build -f deploy/Dockerfile -t mustanad:0.1.0 .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY contracts contracts
COPY libs libs
COPY services services
COPY mustanad mustanad
RUN python -m venv /opt/mustanad && /opt/mustanad/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --user-group --no-create-home mustanad && install -d -o mustanad -g mustanad /data
COPY --from=build /opt/mustanad /opt/mustanad
ENV PATH=/opt/mustanad/bin:$PATH MUSTANAD_DATA=/data PYTHONUNBUFFERED=1
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=8s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/readyz')"]
ENTRYPOINT ["mustanad"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
