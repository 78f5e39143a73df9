# The compression libraries of Parquet, Arrow and packed tables.

BUILD_PACKAGES += libzstd-dev libsnappy-dev liblz4-dev libbrotli-dev
LIBRARIES += libzstd snappy liblz4 libbrotlidec
