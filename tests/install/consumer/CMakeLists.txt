cmake_minimum_required(VERSION 3.16)
project(consumer C)

find_package(simdclip ${WANTED_VERSION} REQUIRED)

add_executable(clip clip.c)
target_link_libraries(clip PRIVATE simdclip::simdclip)

add_executable(clip-static clip.c)
target_link_libraries(clip-static PRIVATE simdclip::static)
