# The gridswarm command on NVIDIA's base image. See docs/reference/gpus.md.
#
#   docker build -t gridswarm .
#   docker run --rm --gpus all -v "$PWD:/data" gridswarm bench --plot bench.svg
ARG CUDA=13.0.1

FROM nvidia/cuda:${CUDA}-devel-ubuntu24.04 AS build
WORKDIR /source
COPY . .
RUN cmake/install-packages build \
 && cmake -S . -B build -G Ninja -DGRIDSWARM_MPI=OFF \
 && cmake --build build --target gridswarm_shipped \
 && cmake --install build --prefix /opt/gridswarm

# This image has NVRTC, which the resident schedule needs.
FROM nvidia/cuda:${CUDA}-runtime-ubuntu24.04
COPY --from=build /opt/gridswarm /usr/local
# A container forgets its files, so the compiled kernels are kept in the mounted folder.
ENV GRIDSWARM_CACHE=/data/.gridswarm-cache
WORKDIR /data
ENTRYPOINT ["gridswarm"]
