"""What RViz demands of markers, and a client that handles an interactive marker as it does."""

import math

from support.ros import pose_stamped

# isort: split
from rclpy.qos import QoSProfile
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback
from visualization_msgs.msg import InteractiveMarkerUpdate, Marker, MarkerArray
from visualization_msgs.srv import GetInteractiveMarkers

from robot_kinematics.ros.messages import pose_from_message, seconds, xyz

_QOS = QoSProfile(depth=100)
_SCALED_AXES = {Marker.LINE_STRIP: "x", Marker.LINE_LIST: "x", Marker.TEXT_VIEW_FACING: "z"}


def marker_faults(array):
    """What RViz would report about a MarkerArray; a test asserts `== []`."""
    names = [(marker.ns, marker.id) for marker in array.markers]
    faults = ["a namespace and id are used twice"] if len(set(names)) < len(names) else []
    for marker in array.markers:
        if marker.action == Marker.ADD:
            faults += [f"{marker.ns}/{marker.id}: {fault}" for fault in _faults(marker)]
    return faults


def _faults(marker):
    turn = (*xyz(marker.pose.orientation), marker.pose.orientation.w)
    numbers = [*turn, *xyz(marker.pose.position), *xyz(marker.scale)]
    numbers += [value for point in marker.points for value in xyz(point)]
    scaled, count = _SCALED_AXES.get(marker.type, "xyz"), len(marker.points)
    rules = {
        "no frame": not marker.header.frame_id,
        "not finite": not all(map(math.isfinite, numbers)),
        "no unit quaternion": not abs(math.hypot(*turn) - 1) < 1e-3,
        "zero scale": any(getattr(marker.scale, axis) == 0 for axis in scaled),
        "invisible": marker.color.a == 0,
        "a line of under two points": marker.type == Marker.LINE_STRIP and count < 2,
        "an odd line list": marker.type == Marker.LINE_LIST and count % 2,
        "no text": marker.type == Marker.TEXT_VIEW_FACING and not marker.text.strip(),
        "no mesh URL": marker.type == Marker.MESH_RESOURCE and "://" not in marker.mesh_resource,
    }
    return [rule for rule, broken in rules.items() if broken]


class MarkerDisplay:
    """A MarkerArray display: `display[namespace]` lists what is on the screen."""

    def __init__(self, graph, topic):
        self._markers = {}
        graph.node.create_subscription(MarkerArray, topic, self._draw, 10)

    def __getitem__(self, namespace):
        return [marker for (ns, _), marker in self._markers.items() if ns == namespace]

    def _draw(self, array):
        assert marker_faults(array) == []
        for marker in array.markers:
            if marker.action == Marker.DELETEALL:
                self._markers.clear()
            elif marker.action == Marker.DELETE:
                self._markers.pop((marker.ns, marker.id), None)
            else:
                self._markers[marker.ns, marker.id] = marker


class HandleDisplay:
    """The InteractiveMarkers display, and a mouse. `resets` counts gaps in the updates."""

    def __init__(self, graph, namespace="marker_node", client="rviz"):
        self.markers, self.resets = {}, 0
        self._graph, self._namespace, self._client = graph, namespace, client
        self._sequence, self._early = None, []
        topic = f"{namespace}/update"
        graph.node.create_subscription(InteractiveMarkerUpdate, topic, self._update, _QOS)
        self.connect()

    def connect(self):
        self._sequence = None
        service = f"{self._namespace}/get_interactive_markers"
        reply = self._graph.call(GetInteractiveMarkers, service)
        self.markers = {marker.name: marker for marker in reply.markers}
        self._sequence = reply.sequence_number
        early, self._early = self._early, []
        for update in early:
            self._update(update)

    @property
    def marker(self):
        self._graph.wait_for(lambda: self.markers, "the handle")
        (marker,) = self.markers.values()
        return marker

    @property
    def pose(self):
        return pose_from_message(self.marker.pose)

    def press(self):
        self.move(self.pose)
        self.send(Feedback.MOUSE_DOWN, self.pose)

    def move(self, pose):
        self.send(Feedback.POSE_UPDATE, pose)

    def release(self, pose):
        self.move(pose)
        self.send(Feedback.MOUSE_UP, pose)

    def drag_to(self, pose):
        self.press()
        self.move(pose)
        self.release(pose)

    def choose(self, title):
        (entry,) = (entry for entry in self.marker.menu_entries if entry.title == title)
        self.send(Feedback.MENU_SELECT, self.pose, menu_entry_id=entry.id)

    def send(self, event, pose, frame=None, **fields):
        marker = self.marker
        assert seconds(marker.header.stamp) == 0, "RViz would report in its fixed frame"
        placed = pose_stamped(pose, frame or marker.header.frame_id)
        marker.pose = placed.pose
        fields = {"client_id": self._client, "marker_name": marker.name, **fields}
        self.publish(Feedback(event_type=event, header=placed.header, pose=placed.pose, **fields))

    def publish(self, feedback):
        self._graph.publish(f"{self._namespace}/feedback", feedback, _QOS)

    def _update(self, update):
        if self._sequence is None:
            self._early.append(update)
            return
        if update.type == update.KEEP_ALIVE or update.seq_num <= self._sequence:
            return
        self.resets += update.seq_num != self._sequence + 1
        self._sequence = update.seq_num
        self.markers.update((marker.name, marker) for marker in update.markers)
        for moved in update.poses:
            self.markers[moved.name].pose = moved.pose
        for name in update.erases:
            del self.markers[name]
