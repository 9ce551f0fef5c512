"""The bytes in flight between a virtual board and its host."""

_USB_BUFFER = 256
_MAX_UNREAD = 1 << 24


class SerialLine:
    def __init__(self) -> None:
        self.to_board = bytearray()
        self.to_host = bytearray()
        self.host_is_reading = True
        self.plugged_in = True  # false for a board on a roof, which no PC has ever opened
        self.last_frame = 0  # the number of USB's last frame, which stays when the host has gone
        self._unsent: int | None = None  # what USB's buffer has taken since the cable was pulled

    @property
    def cable_pulled(self) -> bool:
        """With the port open: the board then fills its buffer, yet a poll says that there is room."""
        return self._unsent is not None

    @cable_pulled.setter
    def cable_pulled(self, pulled: bool) -> None:
        self._unsent = 0 if pulled else None
        self.last_frame += pulled

    @property
    def has_host(self) -> bool:
        return self.plugged_in and not self.cable_pulled

    @property
    def room(self) -> int:
        return _MAX_UNREAD if self.host_is_reading else max(0, _USB_BUFFER - len(self.to_host))

    def put(self, data: bytes) -> bool:
        """Returns whether it all fitted."""
        if self._unsent is not None:
            self._unsent += len(data)
            return self._unsent <= _USB_BUFFER
        room = self.room
        self.to_host += data[:room]
        if len(self.to_host) > _MAX_UNREAD:
            del self.to_host[: _MAX_UNREAD // 2]
        return len(data) <= room

    def take(self, count: int) -> bytes:
        if len(self.to_board) < count:
            raise SystemError("this read would block the board")
        data = bytes(self.to_board[:count])
        del self.to_board[:count]
        return data
