package altstack.export.raster;

/// The ffmpeg encoders whose output browsers play from an `.mp4` file, the most widely playable first.
///
/// Each is set for speed. The pictures are flat colours and text, which compress well even so.
public enum VideoEncoder {
    X264("libx264", "H.264", "-preset ultrafast -crf 20"),
    OPENH264("libopenh264", "H.264", "-b:v 6M"),
    VP9("libvpx-vp9", "VP9", "-deadline realtime -cpu-used 8 -row-mt 1 -crf 24 -b:v 0"),
    SVT_AV1("libsvtav1", "AV1", "-preset 12 -crf 28"),
    AOM_AV1("libaom-av1", "AV1", "-usage realtime -cpu-used 8 -row-mt 1 -crf 24 -b:v 0");

    private final String ffmpegName;
    private final String codec;
    private final String options;

    VideoEncoder(String ffmpegName, String codec, String options) {
        this.ffmpegName = ffmpegName;
        this.codec = codec;
        this.options = options;
    }

    public String ffmpegName() {
        return ffmpegName;
    }

    /// The name of the video format, for a user to read.
    public String codec() {
        return codec;
    }

    public boolean isH264() {
        return this == X264 || this == OPENH264;
    }

    String arguments() {
        return "-c:v " + ffmpegName + " " + options;
    }
}
