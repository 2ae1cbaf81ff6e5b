/* Preloaded, this answers Video4Linux's ioctls for ordinary files, which open and mmap serve as they are.
 * A file's first byte says what it is: W a webcam, M its node for metadata, S a sensor with ranges of
 * sizes and rates, O an obstinate one that lists no modes, U a webcam that is unplugged while it runs.
 * Three frames in four are torn, the first included. Whole ones are grey: 200 raw, or $MADE_UP_JPEG. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { BUFFERS = 8, BUFFER_BYTES = 1 << 22, FIRST_BUFFER = 1 << 16 };

static const struct { unsigned format, width, height, rates[3]; } MODES[] = {
    {V4L2_PIX_FMT_YUYV, 640, 480, {30, 15}},  {V4L2_PIX_FMT_YUYV, 1280, 720, {10}},
    {V4L2_PIX_FMT_MJPEG, 320, 240, {120}},    {V4L2_PIX_FMT_MJPEG, 640, 480, {30}},
    {V4L2_PIX_FMT_MJPEG, 1280, 720, {30, 15}}, {V4L2_PIX_FMT_MJPEG, 2560, 1440, {30}},
};
#define EACH_MODE(m) for (unsigned m = 0; m < sizeof MODES / sizeof *MODES; m++)

static struct v4l2_pix_format picture;
static struct v4l2_fract interval;
static unsigned queued, frames;
static unsigned char bytes[BUFFER_BYTES];

static int list_sizes(char kind, struct v4l2_frmsizeenum *size) {
    if (kind == 'S') {
        size->type = V4L2_FRMSIZE_TYPE_STEPWISE;
        size->stepwise = (struct v4l2_frmsize_stepwise){32, 1600, 16, 32, 1200, 8};
        return size->index ? EINVAL : 0;
    }
    unsigned seen = 0;
    EACH_MODE(m) if (kind != 'O' && MODES[m].format == size->pixel_format && seen++ == size->index) {
        size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
        size->discrete = (struct v4l2_frmsize_discrete){MODES[m].width, MODES[m].height};
        return 0;
    }
    return EINVAL;
}

static int list_intervals(char kind, struct v4l2_frmivalenum *entry) {
    if (kind == 'S') {
        entry->type = entry->width > 1280 ? V4L2_FRMIVAL_TYPE_STEPWISE : V4L2_FRMIVAL_TYPE_CONTINUOUS;
        entry->stepwise = (struct v4l2_frmival_stepwise){{1, entry->width > 1280 ? 20 : 50}, {1, 5}, {1, 20}};
        return entry->index ? EINVAL : 0;
    }
    EACH_MODE(m) if (MODES[m].format == entry->pixel_format && MODES[m].width == entry->width) {
        entry->type = V4L2_FRMIVAL_TYPE_DISCRETE;
        entry->discrete = (struct v4l2_fract){1, MODES[m].rates[entry->index]};
        return entry->discrete.denominator ? 0 : EINVAL;
    }
    return EINVAL;
}

static int deliver(int file, char kind, struct v4l2_buffer *buffer) {
    usleep(2000);
    if (kind == 'U' && frames > 60) return ENODEV;
    unsigned length = picture.width * picture.height * 2, turn = frames++ % 4;
    if (picture.pixelformat == V4L2_PIX_FMT_MJPEG) {
        int jpeg = open(getenv("MADE_UP_JPEG"), O_RDONLY);
        length = read(jpeg, bytes, sizeof bytes);
        close(jpeg);
    } else {
        for (unsigned i = 0; i < length; i++) bytes[i] = i % 2 ? 128 : turn == 3 ? 188 : 16;
    }
    buffer->index = __builtin_ctz(queued);
    queued &= queued - 1;
    buffer->flags = turn == 0 ? V4L2_BUF_FLAG_ERROR : 0;
    buffer->bytesused = turn == 1 ? 0 : turn == 2 ? length / 2 : length;
    buffer->timestamp = (struct timeval){1 + frames / 10, frames % 10 * 100000};
    return pwrite(file, bytes, length, FIRST_BUFFER + buffer->index * BUFFER_BYTES) < 0 ? EIO : 0;
}

static int answer(int file, char kind, unsigned request, void *argument) {
    struct v4l2_capability *capability = argument;
    struct v4l2_fmtdesc *description = argument;
    struct v4l2_format *format = argument;
    struct v4l2_captureparm *timing = &((struct v4l2_streamparm *)argument)->parm.capture;
    struct v4l2_buffer *buffer = argument;
    switch (request) {
    case VIDIOC_QUERYCAP:
        strcpy((char *)capability->card, kind == 'S' ? "Sensor" : "Webcam");
        capability->capabilities =
            V4L2_CAP_DEVICE_CAPS | V4L2_CAP_STREAMING | V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_META_CAPTURE;
        capability->device_caps =
            V4L2_CAP_STREAMING | (kind == 'M' ? V4L2_CAP_META_CAPTURE : V4L2_CAP_VIDEO_CAPTURE);
        return 0;
    case VIDIOC_ENUM_FMT:
        description->pixelformat = description->index ? V4L2_PIX_FMT_MJPEG : V4L2_PIX_FMT_YUYV;
        return description->index < (kind == 'S' ? 1 : 2) ? 0 : EINVAL;
    case VIDIOC_ENUM_FRAMESIZES: return list_sizes(kind, argument);
    case VIDIOC_ENUM_FRAMEINTERVALS: return list_intervals(kind, argument);
    case VIDIOC_G_FMT:
    case VIDIOC_S_FMT:
        if (request == VIDIOC_G_FMT || kind == 'O')
            format->fmt.pix = (struct v4l2_pix_format){640, 480, V4L2_PIX_FMT_YUYV};
        format->fmt.pix.field = V4L2_FIELD_NONE;
        picture = format->fmt.pix;
        interval = (struct v4l2_fract){1, 5};
        return 0;
    case VIDIOC_G_PARM:
    case VIDIOC_S_PARM:
        if (request == VIDIOC_S_PARM && kind != 'O') interval = timing->timeperframe;
        *timing = (struct v4l2_captureparm){.capability = V4L2_CAP_TIMEPERFRAME, .timeperframe = interval};
        return 0;
    case VIDIOC_REQBUFS:
        ((struct v4l2_requestbuffers *)argument)->count = BUFFERS;
        queued = frames = 0;
        return ftruncate(file, FIRST_BUFFER + BUFFERS * BUFFER_BYTES) ? ENOMEM : 0;
    case VIDIOC_QUERYBUF:
        buffer->length = BUFFER_BYTES;
        buffer->m.offset = FIRST_BUFFER + buffer->index * BUFFER_BYTES;
        return 0;
    case VIDIOC_QBUF: queued |= 1u << buffer->index; return 0;
    case VIDIOC_DQBUF: return deliver(file, kind, buffer);
    case VIDIOC_STREAMON: { /* for the test to see what was really set */
        char mode[64];
        snprintf(mode, sizeof mode, "%.4s %ux%u@%g", (char *)&picture.pixelformat, picture.width,
                 picture.height, (double)interval.denominator / interval.numerator);
        return pwrite(file, mode, strlen(mode) + 1, 1) < 0 ? EIO : 0;
    }
    case VIDIOC_G_INPUT: *(int *)argument = 0; return 0;
    case VIDIOC_S_INPUT:
    case VIDIOC_ENUMINPUT:
    case VIDIOC_STREAMOFF: return 0;
    default: return ENOTTY;
    }
}

int ioctl(int file, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    char kind;
    if (_IOC_TYPE(request) != 'V' || pread(file, &kind, 1, 0) != 1)
        return syscall(SYS_ioctl, file, request, argument);
    errno = answer(file, kind, request, argument);
    return errno ? -1 : 0;
}
